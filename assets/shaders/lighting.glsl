// Part of both shaders: flat and Gouraud shading light in the one, and Phong shading in the other.

// Each array has one entry for each light. They are not a struct, since many Adreno GPUs give a member only 16 bits.
uniform int lightSource[3], lightSamples[3];
uniform vec3 lightPosition[3], lightAxis[3], lightAcross[3], lightUp[3];
uniform float lightCosCone[3], lightFalloff[3];
uniform mat3 lightColors;
uniform bool attenuates;

// pow(0, 0) is undefined.
float power(float cosine, float exponent) {
  return cosine <= 0.0 ? float(exponent == 0.0) : pow(min(cosine, 1.0), exponent);
}

// Point i of n² on a light's square.
vec3 pointOnLight(int light, int i, int n) {
  vec2 cell = vec2(i % n, i / n), within = (cell.yx + 0.5) / float(n);
  vec2 at = (cell + vec2(within.x, 1.0 - within.y)) / float(n) - 0.5;
  return lightPosition[light] + lightAcross[light] * at.x + lightUp[light] * at.y;
}

vec3 towards(int light, vec3 position) {
  return lightSource[light] == SOURCE_DIRECTIONAL ? -lightAxis[light] : unit(lightPosition[light] - position);
}

// att·max(N·ℓ, 0) and att·max(R·V, 0)ⁿ as columns, with a row for each light.
mat2x3 reflection(vec3 position, vec3 n, float exponent) {
  mat2x3 sum = mat2x3(0.0);
  vec3 v = unit(eye - position);
  for (int light = 0; light < LIGHTS; light++) {
    int source = lightSource[light];
    int perSide = source == SOURCE_AREA ? lightSamples[light] : int(source != SOURCE_OFF);
    for (int k = 0; k < perSide * perSide; k++) {
      vec3 l = -lightAxis[light];
      float att = 1.0 / float(perSide * perSide);
      if (source != SOURCE_DIRECTIONAL) {
        vec3 way = pointOnLight(light, k, perSide) - position;
        l = unit(way);
        float offAxis = -dot(l, lightAxis[light]);
        if (source == SOURCE_SPOT) att *= offAxis < lightCosCone[light] ? 0.0 : power(offAxis, lightFalloff[light]);
        if (source == SOURCE_AREA) att *= max(offAxis, 0.0);
        if (attenuates) att /= max(dot(way, way), 1e-12);
      }
      float nDotL = dot(n, l);
      if (nDotL <= 0.0) continue;
      float cosine = SPECULAR == SPECULAR_PHONG ? dot(2.0 * nDotL * n - l, v) : dot(n, unit(l + v));
      sum += outerProduct(mat3(1.0)[light], att * vec2(nDotL, power(cosine, exponent)));
    }
  }
  return sum;
}
