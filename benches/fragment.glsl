// No more than the benchmark's picture needs, with the material as constants.

precision highp float;

uniform sampler2D image;
in vec2 vUv;
out vec4 color;

#ifdef LIT
uniform vec3 eye, light;
in vec3 vPosition, vNormal;
#endif

void main() {
  color = texture(image, vUv);
#ifdef LIT
  vec3 n = normalize(vNormal);
  float diffuse = max(dot(n, light), 0.0);
  float specular = diffuse > 0.0 ? pow(max(dot(reflect(-light, n), normalize(eye - vPosition)), 0.0), 40.0) : 0.0;
  color.rgb = color.rgb * (0.3 + 0.7 * diffuse) + 0.35 * specular;
#endif
}
