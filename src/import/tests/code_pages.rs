//! Names and captions as Windows saves them in each part of the world.

use super::deliveries::zip;
use super::*;
use crate::import::prose;
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

/// The first is valid UTF-8 by chance, and those in Shift JIS have a backslash as a second byte.
const NAMES: [(&Encoding, [&str; 2]); 8] = [
    (GBK, ["木头", "砖墙"]),
    (GBK, ["贴图/地板", "贴图/天花"]),
    (SHIFT_JIS, ["表面", "ソファ"]),
    (EUC_KR, ["나무", "벽돌"]),
    (BIG5, ["木頭", "功能"]),
    (WINDOWS_1251, ["дуб", "Кирпич"]),
    (WINDOWS_1252, ["façade – côté", "Größe"]),
    (encoding_rs::WINDOWS_1253, ["ξύλο", "τοίχος"]),
];

fn saved(text: &str, page: &'static Encoding) -> Vec<u8> {
    let (bytes, _, has_lost) = page.encode(text);
    assert!(!has_lost, "{text}");
    bytes.into()
}

/// The picture that is meant is the wider one.
const PICTURES: [&[u8]; 2] = [b"P1 2 1 00", b"P1 1 1 0"];

#[track_caller]
fn assert_has_the_wider(model: Result<Rc<Model>, String>, name: &str) {
    let model = model.unwrap();
    let widths = Vec::from_iter(model.materials.textures.iter().map(|it| it.size().x));
    assert_eq!((widths, &model.notices), (vec![2], &vec![]), "{name}");
}

fn cases() -> impl Iterator<Item = (&'static Encoding, &'static str, &'static str)> {
    NAMES.into_iter().flat_map(|(page, [a, b])| [(page, a, b), (page, b, a)])
}

#[test]
fn a_name_in_a_code_page_finds_its_own_file_and_no_other() {
    for (page, name, other) in cases() {
        let [meant, other] = [name, other].map(|it| format!("{it}.png"));
        let (obj, library) = (format!("mtllib {name}.mtl\nusemtl {name}\n{TRIANGLE}"), format!("{name}.mtl"));
        let mtl = format!("newmtl {name}\nmap_Kd {meant}\n");
        for (of_obj, of_mtl) in [(page, page), (UTF_8, page), (page, UTF_8)] {
            let (obj, mtl) = (saved(&obj, of_obj), saved(&mtl, of_mtl));
            let files = [("a.obj", &obj[..]), (&library, &mtl), (&other, PICTURES[1]), (&meant, PICTURES[0])];
            assert_has_the_wider(open(&files), name);
            assert!(open(&files[..3]).unwrap().lacks_files, "{name}");
        }
        let ply = fixture_text("ell.ply").replace("end_header", &format!("comment TextureFile {meant}\nend_header"));
        assert_has_the_wider(
            open(&[("a.ply", &saved(&ply, page)), (&other, PICTURES[1]), (&meant, PICTURES[0])]),
            name,
        );
        let gltf = saved(&fixture_text("ell.gltf").replace("quadrants.png", &meant), page);
        assert_has_the_wider(open(&[("a.gltf", &gltf), (&other, PICTURES[1]), (&meant, PICTURES[0])]), name);
    }
}

#[test]
fn a_zip_may_name_its_files_in_another_code_page_than_its_model_does() {
    let same = cases().map(|(page, name, other)| (page, name, [name, other].map(|it| saved(it, page))));
    let of_dos = [
        (WINDOWS_1251, "дуб", ["дуб", "пол"].map(|it| saved(it, IBM866))),
        (WINDOWS_1252, "côté", [b"c\x93t\x82".into(), b"c\x85t\x8a".into()]),
    ];
    for (page, name, entries) in same.chain(of_dos) {
        for page in [page, UTF_8] {
            let obj = saved(&format!("newmtl a\nmap_Kd {name}.png\nusemtl a\n{TRIANGLE}"), page);
            // The writer takes only UTF-8, so the names are put in afterwards.
            let [meant, other] = [("@", 0), ("%", 1)].map(|(mark, i)| mark.repeat(entries[i].len()) + ".png");
            let mut bytes = zip(&[("a.obj", &obj), (&other, PICTURES[1]), (&meant, PICTURES[0])]);
            for (stand_in, entry) in [meant, other].iter().zip(&entries) {
                while let Some(at) = bytes.windows(stand_in.len()).position(|it| it == stand_in.as_bytes()) {
                    bytes[at..][..entry.len()].copy_from_slice(entry);
                }
            }
            assert_has_the_wider(read(bytes), name);
        }
    }
}

#[test]
fn a_missing_file_is_named_in_its_own_letters() {
    for (page, name) in
        [(GBK, "砖墙"), (SHIFT_JIS, "ソファ"), (EUC_KR, "나무"), (WINDOWS_1251, "дуб"), (WINDOWS_1252, "côté")]
    {
        let model = read(saved(&format!("mtllib {name}.mtl\n{TRIANGLE}"), page)).unwrap();
        assert!(model.notices[0].starts_with(&format!("“{name}.mtl” is missing")), "{:?}", model.notices);
    }
}

#[test]
fn a_caption_is_read_in_the_code_page_that_it_is_in() {
    for (page, captions) in [
        (
            WINDOWS_1252,
            &["A line — the “midpoint” one", "It’s 640×360, at 90°…", "Déjà vu à l'écran", "Größe", "¿Qué píxel?"][..],
        ),
        (WINDOWS_1252, &["Iluminação e projeção", "Skærm på højre side", "« Été »", "5 € – 2²", "È già qui"]),
        (WINDOWS_1250, &["Trójkąt i współrzędne"]),
        (WINDOWS_1251, &["Линии", "Алгоритм Брезенхэма — шаг 3", "Z-буфер", "ТЕНИ", "Піксель і його колір"]),
        (GBK, &["直线", "中点画线算法", "第一讲：光栅化", "Phong着色模型", "抗锯齿", "阴影"]),
        (BIG5, &["三角形的光柵化", "這是一條直線"]),
        (SHIFT_JIS, &["直線", "三角形のラスタライズ", "Zバッファ法で表示する", "陰面消去"]),
        (EUC_KR, &["직선", "삼각형을 그리는 방법", "Z 버퍼", "그림자", "조명 모델"]),
        (UTF_8, &["Déjà vu: 直线"]),
    ] {
        for caption in captions {
            let json = format!("{{\"caption\": \"{caption}\"}}");
            assert_eq!(prose(&saved(&json, page)), json);
        }
    }
    assert_eq!(prose(&["Привет, ".as_bytes(), b"caf\xe9"].concat()), "Привет, café");
}
