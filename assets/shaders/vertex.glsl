// Runs once for each corner. The GPU then culls, clips, divides by w and rasterizes.

// All three positions and normals of the triangle, as columns, and this corner's own values.
layout(location = 0) in mat3 corners;
layout(location = 3) in mat3 itsNormals;
layout(location = 6) in vec2 uv;
layout(location = 7) in vec4 color; // And 1 − α.
// The triangle's number, and where its cuts begin and end if it stands for a piece of itself.
layout(location = 8) in vec3 numbers;
// P_u and P_v, or zeros if the triangle has no area in the texture.
layout(location = 9) in mat2x3 tangents;

uniform mat4 worldToClip;
uniform vec4 axis;
uniform bool isTwoSided;

out vec4 vColor;
out vec3 vPosition, vNormal, vWeights, vDiffuse, vSpecular;
out vec2 vUv;
out float vScale, vDistance;
flat out vec3 cornerW, alongU, alongV;
#if NORMALS == NORMALS_SLERP
flat out mat3 cornerNormals;
#else
mat3 cornerNormals = mat3(0.0); // Varyings are scarce.
#endif
flat out ivec3 piece;

void main() {
  int corner = gl_VertexID % 3;
  vec3 position = corners[corner];
  vec4 clip = worldToClip * vec4(position, 1.0);
  gl_Position = clip * vec4(1.0, -1.0, 1.0, 1.0); // The frame's first row is its top.
  if (isBackdrop) gl_Position = vec4(mat3(1.0)[corner].yz * 4.0 - 1.0, 0.0, 1.0); // One triangle over the frame.

  vec3 front = unit(cross(unit(corners[1] - corners[0]), unit(corners[2] - corners[0])));
  float side = isTwoSided && dot(front, eye - corners[0]) < 0.0 ? -1.0 : 1.0;
  vec3 litAt = position, n = itsNormals[corner] * side;
  if (shading == SHADING_FLAT) {
    litAt = (corners[0] + corners[1] + corners[2]) / 3.0;
    n = front * side;
  }

  // The GPU always interpolates a/w and 1/w. For affine interpolation, hand it
  // a·w and w: then its own division by w cancels.
  vScale = interp == INTERP_AFFINE ? clip.w : 1.0;
  vPosition = position * vScale;
  vNormal = n * vScale;
  vUv = uv * vScale;
  vColor = color * vScale;
  mat2x3 lit = shading == SHADING_FLAT || shading == SHADING_GOURAUD ? reflection(litAt, n, shininess) : mat2x3(0.0);
  vDiffuse = lit[0] * vScale;
  vSpecular = lit[1] * vScale;
  cornerNormals = shading == SHADING_FLAT ? mat3(n, n, n) : itsNormals * side;

  vWeights = mat3(1.0)[corner];
  for (int i = 0; i < 3; i++) cornerW[i] = (worldToClip * vec4(corners[i], 1.0)).w;
  vDistance = dot(axis, vec4(position, 1.0));
  alongU = tangents[0];
  alongV = tangents[1];
  piece = ivec3(numbers);
}
