// Two small programs of their own. Each is compiled once as the vertex shader, and once as the fragment shader.

precision highp float;

// The scene's depths, as a light sees them: distances along its axis, over that of its far plane.
#ifdef SHADOW_PASS
#ifdef VERTEX
layout(location = 0) in mat3 corners;
uniform mat4 worldToClip;
uniform vec4 axisOverFar;
out float depth;

void main() {
  vec4 position = vec4(corners[gl_VertexID % 3], 1.0);
  gl_Position = worldToClip * position * vec4(1.0, -1.0, 1.0, 1.0);
  depth = dot(axisOverFar, position);
}
#else
in float depth;

void main() {
  gl_FragDepth = depth;
}
#endif
#endif

// One peeled layer, or at last the background. Blending puts it under the layers that came before.
#ifdef LAYER_PASS
#ifdef VERTEX
void main() {
  gl_Position = vec4(mat3(1.0)[gl_VertexID].yz * 4.0 - 1.0, 0.0, 1.0);
}
#else
uniform highp sampler2D layer;
uniform bool isBackground;
uniform vec3 background;
out vec4 pixel;

void main() {
  vec4 color = isBackground ? vec4(background, 1.0) : texelFetch(layer, ivec2(gl_FragCoord.xy), 0);
  pixel = vec4(color.rgb * color.a, color.a);
}
#endif
#endif
