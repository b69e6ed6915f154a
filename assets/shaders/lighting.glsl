// Part of both shaders: flat and Gouraud shading light in the one, and Phong shading in the other.

struct Light {
  int source, samples;
  vec3 position, axis, across, up;
  float cosCone, falloff;
};

uniform Light lights[3];
uniform mat3 lightColors;
uniform bool attenuates;

// pow(0, 0) is undefined.
float power(float cosine, float exponent) {
  return cosine <= 0.0 ? float(exponent == 0.0) : pow(min(cosine, 1.0), exponent);
}

// Point i of n² on a light's square.
vec3 lightSample(Light light, int i, int n) {
  vec2 cell = vec2(i % n, i / n), within = (cell.yx + 0.5) / float(n);
  vec2 at = (cell + vec2(within.x, 1.0 - within.y)) / float(n) - 0.5;
  return light.position + light.across * at.x + light.up * at.y;
}

vec3 towards(Light light, vec3 position) {
  return light.source == SOURCE_DIRECTIONAL ? -light.axis : unit(light.position - position);
}

// att·max(N·ℓ, 0) and att·max(R·V, 0)ⁿ as columns, with a row for each light.
mat2x3 reflection(vec3 position, vec3 n, float exponent) {
  mat2x3 sum = mat2x3(0.0);
  vec3 v = unit(eye - position);
  for (int i = 0; i < LIGHTS; i++) {
    Light light = lights[i];
    int perSide = light.source == SOURCE_AREA ? light.samples : int(light.source != SOURCE_OFF);
    for (int k = 0; k < perSide * perSide; k++) {
      vec3 l = -light.axis;
      float att = 1.0 / float(perSide * perSide);
      if (light.source != SOURCE_DIRECTIONAL) {
        vec3 way = lightSample(light, k, perSide) - position;
        l = unit(way);
        float offAxis = -dot(l, light.axis);
        if (light.source == SOURCE_SPOT) att *= offAxis < light.cosCone ? 0.0 : power(offAxis, light.falloff);
        if (light.source == SOURCE_AREA) att *= max(offAxis, 0.0);
        if (attenuates) att /= max(dot(way, way), 1e-12);
      }
      float nDotL = dot(n, l);
      if (nDotL <= 0.0) continue;
      float cosine = SPECULAR == SPECULAR_PHONG ? dot(2.0 * nDotL * n - l, v) : dot(n, unit(l + v));
      sum += outerProduct(mat3(1.0)[i], att * vec2(nDotL, power(cosine, exponent)));
    }
  }
  return sum;
}
