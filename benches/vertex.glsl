uniform mat4 worldToClip;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;

out vec2 vUv;
#ifdef LIT
out vec3 vPosition, vNormal;
#endif

void main() {
  gl_Position = worldToClip * vec4(position, 1.0);
  vUv = uv;
#ifdef LIT
  vPosition = position;
  vNormal = normal;
#endif
}
