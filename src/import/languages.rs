//! How much a reading of some bytes looks like a language. A character costs about as many bits as it is rare, and the
//! cheapest reading is the likeliest.
//!
//! The code pages of East Asia keep their common characters in one range, so little more is needed than those ranges.

/// A character that is not ASCII.
pub struct Letter {
    c: char,
    /// Its two bytes, if it has two.
    code: Option<(u8, u8)>,
    before: char,
    after: char,
}

pub type Cost = fn(&Letter) -> u32;

/// Of an ASCII character. A code page can hide one in the second byte of another.
const ASCII: u32 = 5;
const RARE: u32 = 24;

/// The commonest in everyday text, and in a graphics course.
const HANZI: &str = "\
    的一是不了在有我他中大上到和地也子就要下以生自去之可她里小心多天而能好都然日起成只作想看文无手用主行方又如前所本\
    面公同三已二分外但高把此正理点物全第重水光色形角像素直图线纹贴影深度平法向量木石金皮材模型这个们来为时说会过对后\
    么发当开现实从动两這個們來為時說會過對後麼發當開現實從動兩點圖線紋貼\
    表列关闭连接数据件名标设置输入出错误选项显示变换投照着阴插值采样滤栅缓冲坐矩阵裁剪射反颜步算边顶机视何体";
const HANGUL: &str = "\
    이다의는에을를가한고하지서로기사은도리자대어수인나시아들그정있으일적해부보전것라스과상제게만주구면니소장화원선각\
    형삼점색무텍처픽셀림래터습입합와간중요때문바닥벽돌얼굴머몸없않파할용설치데트드크프버실패경션명령력출류오디비여개\
    음내신표연결동작방법성공유매우거단계종모";

/// `text` is what `bytes` are in a code page.
pub fn bits(text: &str, bytes: &[u8], cost: Cost) -> u32 {
    let has_pairs = text.chars().count() < bytes.len();
    let (mut sum, mut at, mut before) = (0, 0, ' ');
    for (c, after) in text.chars().zip(text.chars().skip(1).chain([' '])) {
        let is_pair = has_pairs && !c.is_ascii() && !('｡'..='ﾟ').contains(&c);
        let code = bytes.get(at..at + 2).filter(|_| is_pair).map(|pair| (pair[0], pair[1]));
        sum += if c.is_ascii() { ASCII } else { cost(&Letter { c, code, before, after }) };
        (at, before) = (at + 1 + usize::from(is_pair), c);
    }
    sum
}

/// Two bytes of Chinese or Korean can be a letter in UTF-8, but several are then from alphabets that no word mixes.
pub fn is_jumble(text: &str) -> bool {
    const ALPHABETS_FROM: [u32; 7] = [0x250, 0x370, 0x400, 0x530, 0x590, 0x600, 0x700];
    let alphabet = |c: char| {
        let is_of_one = matches!(c, 'À'..'\u{300}' | '\u{370}'..'\u{800}');
        is_of_one.then(|| ALPHABETS_FROM.partition_point(|&first| first <= c.into()))
    };
    text.chars().zip(text.chars().skip(1)).any(|(a, b)| alphabet(a).zip(alphabet(b)).is_some_and(|(a, b)| a != b))
}

impl Letter {
    /// Only Latin letters share their words with ASCII.
    fn foreignness(&self, each: u32) -> u32 {
        [self.before, self.after].iter().filter(|c| c.is_ascii_alphabetic()).count() as u32 * each
    }

    /// Of what is no letter in any code page.
    fn as_sign(&self) -> Option<u32> {
        let is_in_word = self.before.is_alphabetic() && self.after.is_alphabetic();
        let is_piled = !self.before.is_ascii() && !self.before.is_alphabetic() && self.code.is_none();
        let cost = match self.c {
            '’' | '–' | '—' | '\u{a0}' | '，' | '。' | '、' => Some(6),
            '‘' | '“' | '”' | '„' | '…' | '«' | '»' | '°' | '×' | '·' | '•' | '€' | '¿' | '¡' | '²' | '½' | '±'
            | '№'
                if !is_in_word =>
            {
                Some(7)
            }
            '\u{3000}'..='\u{301f}' | '！'..='？' | '“' | '”' => Some(10),
            c if c.is_control() || ('\u{e000}'..'\u{f900}').contains(&c) => Some(2 * RARE),
            c if !c.is_alphabetic() => Some(if is_in_word { 18 } else { 13 }),
            _ => None,
        };
        cost.map(|cost| cost + if is_piled { 6 } else { 0 })
    }

    fn case(&self) -> u32 {
        match (self.c.is_uppercase(), self.before.is_lowercase(), self.before.is_uppercase()) {
            (true, true, _) => 10,
            (true, false, false) => 3,
            (true, false, true) => 1,
            (false, ..) => 0,
        }
    }

    fn is_of(&self, lower_case: &str) -> bool {
        self.c.to_lowercase().any(|c| lower_case.contains(c))
    }
}

pub fn latin(it: &Letter) -> u32 {
    let crowding = if !it.before.is_ascii() && it.before.is_alphabetic() { 4 } else { 0 };
    let own = match it.c {
        _ if it.is_of("áàâãäåæçéèêëíîñóôõöøœúüßąćčęěłńőřśšůűýźżžășţ") => 6,
        _ if it.is_of("ìòù") && !it.after.is_alphabetic() => 6,
        _ => 11,
    };
    it.as_sign().unwrap_or(if it.c < '\u{250}' { own + crowding + it.case() } else { RARE })
}

pub fn cyrillic(it: &Letter) -> u32 {
    let own = match it.c {
        _ if it.is_of("оеаинтсрвлк") => 4,
        _ if it.is_of("мдпуяыьгзбчйхжшюці") => 6,
        _ if it.is_of("щэфїє") => 8,
        _ => 11,
    };
    it.as_sign().unwrap_or(own + it.case() + it.foreignness(8))
}

fn east_asian(it: &Letter, own: u32) -> u32 {
    it.as_sign().unwrap_or(own) + it.foreignness(3)
}

pub fn simplified_chinese(it: &Letter) -> u32 {
    east_asian(
        it,
        if HANZI.contains(it.c) {
            8
        } else if let Some((0xb0..=0xd7, 0xa1..)) = it.code {
            13
        } else {
            RARE
        },
    )
}

pub fn traditional_chinese(it: &Letter) -> u32 {
    east_asian(
        it,
        if HANZI.contains(it.c) {
            8
        } else if let Some((0xa4..=0xc6, _)) = it.code {
            14
        } else {
            RARE
        },
    )
}

pub fn korean(it: &Letter) -> u32 {
    east_asian(
        it,
        if HANGUL.contains(it.c) {
            7
        } else if let Some((0xb0..=0xc8, 0xa1..)) = it.code {
            14
        } else {
            RARE
        },
    )
}

pub fn japanese(it: &Letter) -> u32 {
    let own = match (it.c, it.code) {
        ('ぁ'..='ー', _) => 7,
        (c, Some(_)) if HANZI.contains(c) => 9,
        (_, Some((0x88..=0x98, _))) => 12,
        (_, None) => 12,
        _ => RARE,
    };
    east_asian(it, own)
}
