// The scene's shaders. Everything is cut off at the box from `low` to `high`, which is how a section is made.
// With `picking` set, a pixel's colour is its net's number plus one.
import { PALETTE } from '../colours.js';

const SHARED = /* glsl */ `
  uniform vec3 low, high;
  flat varying float net;
  flat varying float light;
  varying vec3 place;
  varying vec3 across;
`;

const VERTEX = /* glsl */ `${SHARED}
  void emit(vec3 point, float owner) {
    net = owner;
    place = point;
    light = dot(normal * normal, vec3(0.72, 0.86, 1.0));
    gl_Position = projectionMatrix * modelViewMatrix * vec4(point, 1.0);
  }
`;

const FRAGMENT = /* glsl */ `${SHARED}
  uniform vec3 palette[${PALETTE.length}], colour;
  uniform float picked, opacity, fade, slack;
  uniform bool picking, isAlone, byNet;

  bool isCutOff() {
    return any(lessThan(place, low - slack)) || any(greaterThan(place, high + slack));
  }

  // 1 on the border of a face, whose coordinates run from 0 to 1. It fades as the face shrinks to a few pixels.
  float border() {
    vec3 pixels = 1.0 / max(fwidth(across), 1e-9);
    vec3 line = (1.0 - smoothstep(0.2, 1.1, min(across, 1.0 - across) * pixels)) * smoothstep(1.5, 8.0, pixels);
    return max(line.x, max(line.y, line.z));
  }

  vec3 ownColour() {
    return byNet && net >= 0.0 ? palette[int(net) % ${PALETTE.length}] : colour;
  }

  bool isDimmed() {
    return picked >= 0.0 && net != picked;
  }

  void paint(vec3 rgb, float alpha) {
    if (isAlone && isDimmed() && net >= 0.0) discard;
    int id = int(net) + 1;
    gl_FragColor = picking ? vec4(ivec4(id & 255, (id >> 8) & 255, id >> 16, 255)) / 255.0 : vec4(rgb, alpha);
  }

  vec3 solidColour() {
    return isDimmed() && net >= 0.0 ? mix(ownColour(), vec3(0.88, 0.9, 0.93), 0.8) : ownColour();
  }
`;

/** The near faces of boxes, or with `facing` -1 the far ones. A box that is cut is only made smaller, so its section is solid. */
export const BOXES = {
  vertexShader: /* glsl */ `${VERTEX}
    uniform highp sampler2D boxes;
    uniform float facing;
    attribute float slot;
    void main() {
      vec4 from = texelFetch(boxes, ivec2(2.0 * slot, gl_InstanceID), 0);
      vec4 to = texelFetch(boxes, ivec2(2.0 * slot + 1.0, gl_InstanceID), 0);
      vec3 corner = position + normal * step(0.0, facing * (viewMatrix * vec4(normal, 0.0)).z);
      across = position + 0.5 * normal;
      emit(mix(clamp(from.xyz, low, high), clamp(to.xyz, low, high), corner), from.w);
      bool isOutside = any(greaterThan(from.xyz, high)) || any(lessThan(to.xyz, low));
      if (isOutside || to.w == 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    }`,
  fragmentShader: /* glsl */ `${FRAGMENT}
    uniform float levelOpacity, edgeOpacity;
    void main() {
      float edge = border();
      float alpha = light > 0.99 ? levelOpacity : opacity;
      paint(solidColour() * light * (1.0 - 0.3 * edge), min(1.0, fade * alpha + edgeOpacity * edge));
    }`,
};

/** Where a solid is cut its inside shows, which is given one flat colour to stand for the section. */
export const TRIANGLES = {
  vertexShader: /* glsl */ `${VERTEX}
    attribute float owner;
    void main() {
      across = vec3(0.5);
      emit(position, owner);
    }`,
  fragmentShader: /* glsl */ `${FRAGMENT}
    uniform bool isHollow;
    void main() {
      if (isCutOff()) discard;
      paint(solidColour() * (gl_FrontFacing || isHollow ? light : 0.79), fade * opacity);
    }`,
};

/** Cells of boundary elements, lifted off their solids. `uv` runs over a whole element. */
export const CELLS = {
  vertexShader: /* glsl */ `${VERTEX}
    uniform float slack;
    attribute float owner, share;
    flat varying float level;
    void main() {
      across = vec3(uv, 0.5);
      level = share;
      emit(position + 0.5 * slack * normal, owner);
    }`,
  fragmentShader: /* glsl */ `${FRAGMENT}
    uniform sampler2D ramp;
    uniform bool isShaded, hasLines;
    flat varying float level;
    void main() {
      float edge = hasLines ? border() : 0.0;
      vec3 shade = texture2D(ramp, vec2(level, 0.5)).rgb * (0.55 + 0.45 * light);
      if (isCutOff()) discard;
      if (!isShaded) paint(colour, opacity + 0.55 * edge);
      else paint(mix(isDimmed() ? mix(shade, vec3(0.9), 0.55) : shade, vec3(0.1, 0.12, 0.16), 0.4 * edge), 1.0);
    }`,
};
