// Runs once for each covered pixel, in the order of src/shade/fragment.rs. The depth test follows.

in vec4 vColor;
in vec3 vPosition, vNormal, vWeights, vDiffuse, vSpecular;
in vec2 vUv;
in float vScale, vDistance;
flat in vec3 cornerW, alongU, alongV;
#if NORMALS == NORMALS_SLERP
flat in mat3 cornerNormals;
#else
mat3 cornerNormals = mat3(0.0); // Varyings are scarce.
#endif
flat in ivec3 piece;

uniform int shown, subdivisions;
uniform bool textured, isFirstLayer;
uniform highp sampler2D cuts, peeled;
uniform vec3 background, wireColor, overdraw, levelColors[7], distortions[3];
uniform vec2 depths, sampleOffset;
uniform float reach;

out vec4 pixel;

// The point of the triangle that affine interpolation in a small piece of it
// arrives at, as the weights of the corners.
vec3 subdivided(vec3 q) {
  mat3 part = mat3(1.0);
  for (int split = 0; split < subdivisions; split++) {
    vec3 beyond = 2.0 * q - (q.x + q.y + q.z);
    int i = beyond.x > 0.0 ? 0 : beyond.y > 0.0 ? 1 : beyond.z > 0.0 ? 2 : -1;
    if (i < 0) {
      part = 0.5 * mat3(part[1] + part[2], part[2] + part[0], part[0] + part[1]);
      q = -beyond;
    } else {
      part = 0.5 * (part + mat3(part[i], part[i], part[i]));
      q = mix(2.0 * q, beyond, mat3(1.0)[i]);
    }
  }
  vec3 onScreen = q * (cornerW * part);
  return part * onScreen / (onScreen.x + onScreen.y + onScreen.z);
}

// A varying's value `shift` pixels from here.
#define AT(v) ((v + shift.x * dFdx(v) + shift.y * dFdy(v)) / vScale)

// Its derivative at this very pixel. dFdx is a difference between neighbours,
// which is exact only for what is linear on the screen: a/w and 1/w.
#define OVER_W(v) (v * gl_FragCoord.w)
#define RATE(d, v) ((d(OVER_W(v)) - v / vScale * d(OVER_W(vScale))) / OVER_W(vScale))

void main() {
#if IS_PEELED
  gl_FragDepth = gl_FragCoord.z; // So that the next pass reads back the very number that it compares.
#elif HAS_16_BITS
  gl_FragDepth = round(gl_FragCoord.z * 65535.0) / 65535.0; // A GPU may give more bits than were asked for.
#endif
#if ENVIRONMENT != ENVIRONMENT_OFF
  if (isBackdrop) {
    pixel = vec4(decoded(environment(unit(rays * vec3(gl_FragCoord.xy, 1.0)))), 1.0);
    return;
  }
#endif
  vec2 shift = vec2(0.0);
  mat2 slope = mat2(dFdx(vWeights.xy), dFdy(vWeights.xy));
  if (interp == INTERP_SUBDIVIDE && determinant(slope) != 0.0) {
    shift = inverse(slope) * (subdivided(vWeights) - vWeights).xy;
  }
  vec3 shares = interp == INTERP_AFFINE ? vWeights * cornerW / vScale : AT(vWeights);
  vec2 uv = AT(vUv);
  mat2x3 lit = mat2x3(AT(vDiffuse), AT(vSpecular));
  vec3 position = AT(vPosition), chord = AT(vNormal), n = blendedNormal(chord, cornerNormals, shares);
  vec3 tint = AT(vColor.rgb);
  float alpha = 1.0 - AT(vColor.a);

  // The pixel's two sides, in the texture and in the world.
  mat2 sides = reach * mat2(RATE(dFdx, vUv), RATE(dFdy, vUv));
  mat2x3 moves = reach * mat2x3(RATE(dFdx, vPosition), RATE(dFdy, vPosition));
  mat2x3 tangents = mat2x3(alongU, alongV);
  bool hasTangents = tangents[0] != vec3(0.0);
  vec3 overW = OVER_W(vWeights), dx = dFdx(overW), dy = dFdy(overW);

  vec3 lightShares = vec3(1.0);
  vec4 texel = vec4(1.0);
  bool isReached = true;
#if HAS_PATCH
  solvePatch(position.xy, mat2(moves[0].xy, moves[1].xy), uv, sides);
#endif
#if BUMP != BUMP_OFF
  if (BUMP != BUMP_DISPLACE || shading != SHADING_FLAT) bump(tangents, position, sides, uv, n, lightShares);
#endif
#if HAS_SLIDE
  isReached = slide(position, unit(chord), moves, uv, sides);
#endif
#if HAS_CARVING
  texel.rgb = carved(position);
#else
  if (textured) texel = isReached ? filtered(uv, sides) : unreached;
#endif

  if (shading == SHADING_PHONG) lit = reflection(position, n, mappedShininess(texel));
#if SHADOW != SHADOW_OFF
  lightShares *= reaching(position, unit(cross(unit(moves[0]), unit(moves[1]))));
#endif
  lit = lightColors * matrixCompMult(lit, mat2x3(lightShares, lightShares));
  vec3 mirrored = vec3(0.0), c;
#if ENVIRONMENT != ENVIRONMENT_OFF
  mirrored = environment(unit(reflect(unit(position - eye), n)));
#endif
  vec4 mapped = mappedLight(texel, vec4(HAS_SLIDE == 1 ? vec3(1.0) : tint, alpha), lit, mirrored, c);
  vec3 color = mapped.rgb;
#if STYLIZE != STYLIZE_OFF
  if (shading != SHADING_UNLIT) color = tone(c, lit, uv, sides);
#endif
  if (isOutline(position, n, tint)) color = decoded(ink);
  if (shading == SHADING_WIREFRAME) {
    vec3 toEdge = overW * inversesqrt(max(dx * dx + dy * dy, 1e-30));
    color = mix(background, wireColor, clamp(1.0 - min(toEdge.x, min(toEdge.y, toEdge.z)), 0.0, 1.0));
  }

  if (shown == SHOWN_DEPTH) {
    color = vec3(1.0 - 0.85 * clamp((vDistance - depths.x) / (depths.y - depths.x), 0.0, 1.0));
  } else if (shown == SHOWN_ID) {
    color = vec3((uvec3(uint(piece.x + 1) * 0x9E3779u) >> uvec3(16, 8, 0)) & 255u) / 255.0;
  } else if (shown == SHOWN_NORMAL) {
    color = 0.5 * n + 0.5;
  } else if (shown == SHOWN_UV) {
    color = vec3(fract(uv), 0.0);
  } else if (shown == SHOWN_MIP || shown == SHOWN_LEVEL) {
    float level = textured ? min(levelOfDetail(sides), 6.0) : 0.0;
    if (shown == SHOWN_LEVEL) level = ceil(level + 0.5) - 1.0;
    color = mix(levelColors[int(level)], levelColors[min(int(level) + 1, 6)], fract(level));
  } else if (shown == SHOWN_DISTORTION) {
    vec3 along = unit(tangents[0]), across = tangents[1] / max(length(tangents[0]), 1e-30);
    vec4 axes = ellipse(mat2(1.0, 0.0, dot(across, along), length(cross(across, along))));
    float doublings = hasTangents ? log2(axes.x / max(axes.y, 1e-9)) : 2.0;
    color = mix(distortions[0], distortions[1], clamp(doublings, 0.0, 1.0));
    color = mix(color, distortions[2], clamp(doublings - 1.0, 0.0, 1.0));
  } else if (shown == SHOWN_OVERDRAW) {
    color = overdraw; // Blending adds it to what is there.
  }

  // A piece of a split polygon has only the pixels on its side of each cut.
  for (int i = piece.y; i < piece.z; i++) {
    vec4 cut = texelFetch(cuts, ivec2(i % 2048, i / 2048), 0);
    if ((dot(cut.xyz, vec3(gl_FragCoord.xy + sampleOffset, 1.0)) >= 0.0) != (cut.w > 0.0)) discard;
  }
#if IS_PEELED
  if (!isFirstLayer && gl_FragCoord.z <= texelFetch(peeled, ivec2(gl_FragCoord.xy), 0).r) discard;
#endif
  pixel = vec4(color, shown == SHOWN_COLOR ? 1.0 - mapped.a : 1.0);
}
