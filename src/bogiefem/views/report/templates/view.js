// The report's 3D view. model.py writes its data.
"use strict";

const VERTEX_SHADER = `#version 300 es
uniform mat3 turn;
uniform vec3 focus, stretch;
uniform float limit, squeeze;
in vec3 point, normal;
in float shade;
out vec3 facing;
centroid out float place;
void main() {
  facing = turn * normal;
  // In proportion to the stress between the nodes, so that the edge of the red is true.
  place = shade + 0.5 + max(shade + 0.5 - limit, 0.0) * (squeeze - 1.0);
  gl_Position = vec4(stretch * (turn * (point - focus)), 1);
}`;
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D colours;
uniform float limit, squeeze;
in vec3 facing;
centroid in float place;
out vec4 colour;
void main() {
  float light = 0.5 + 0.55 * max(dot(normalize(facing), normalize(vec3(0.3, 0.45, 1))), 0.0);
  float shade = min(place, limit + (place - limit) / squeeze);
  colour = vec4(light * texelFetch(colours, ivec2(clamp(shade, 0.0, 254.0), 0), 0).rgb, 1);
}`;
// A 6-node triangle as four flat ones, and the slopes of its shape functions at each of its nodes.
const FACETS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];
const SLOPES = [[0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5]].map(([r, s]) => {
  const t = 1 - r - s;
  return [
    [1 - 4 * t, 4 * r - 1, 0, 4 * (t - r), 4 * s, -4 * s],
    [1 - 4 * t, 0, 4 * s - 1, -4 * r, 4 * r, 4 * (t - s)],
  ];
});

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

async function unpack(text, header) {
  const packed = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const whole = new Int32Array(buffer, 0, 3 * header.points + 6 * header.triangles);
  for (let i = 1; i < whole.length; i++) whole[i] += whole[i - 1];
  const nodes = whole.subarray(3 * header.points);
  const points = new Float32Array(3 * nodes.length);
  for (let i = 0; i < points.length; i++) {
    points[i] = whole[(i % 3) * header.points + nodes[Math.floor(i / 3)]] / header.unit;
  }
  const colours = new Uint8Array(buffer, whole.byteLength, 3 * header.colours);
  return { nodes, points, colours, shades: new Uint8Array(buffer, whole.byteLength + colours.length) };
}

function normalsOf(points) {
  const normals = new Float32Array(points.length);
  for (let i = 0; i < points.length / 3; i++) {
    const first = 3 * (i - (i % 6));
    const [u, v] = SLOPES[i % 6].map((slopes) => {
      const tangent = [0, 0, 0];
      for (let k = 0; k < 18; k++) tangent[k % 3] += slopes[Math.floor(k / 3)] * points[first + k];
      return tangent;
    });
    const normal = cross(u, v), size = Math.hypot(...normal) || 1;
    normals.set(normal.map((component) => component / size), 3 * i);
  }
  return normals;
}

function painter(gl, model, header) {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.enable(gl.DEPTH_TEST);
  for (const [name, size, values] of [["point", 3, model.points], ["normal", 3, normalsOf(model.points)], ["shade", 1, 0]]) {
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
    gl.enableVertexAttribArray(gl.getAttribLocation(program, name));
    gl.vertexAttribPointer(gl.getAttribLocation(program, name), size, gl.FLOAT, false, 0, 0);
  }
  const corners = new Uint32Array(12 * header.triangles).map((_, i) => 6 * Math.floor(i / 12) + FACETS[i % 12]);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, corners, gl.STATIC_DRAW);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB, header.colours, 1, 0, gl.RGB, gl.UNSIGNED_BYTE, model.colours);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  const uniform = (name) => gl.getUniformLocation(program, name);
  for (const name of ["limit", "squeeze"]) gl.uniform1f(uniform(name), header[name]);
  return {
    // The shades' buffer was the last to be bound.
    choose(field) {
      const shades = Float32Array.from(model.nodes, (node) => model.shades[field * header.points + node]);
      gl.bufferData(gl.ARRAY_BUFFER, shades, gl.STATIC_DRAW);
    },
    draw(camera) {
      const { canvas } = gl;
      canvas.width = canvas.clientWidth * devicePixelRatio;
      canvas.height = canvas.clientHeight * devicePixelRatio;
      gl.viewport(0, 0, canvas.width, canvas.height);
      gl.clearColor(1, 1, 1, 1);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.uniformMatrix3fv(uniform("turn"), true, axesOf(camera).flat());
      gl.uniform3fv(uniform("focus"), camera.focus);
      gl.uniform3f(uniform("stretch"), (camera.zoom * canvas.height) / canvas.width, camera.zoom, -0.2);
      gl.drawElements(gl.TRIANGLES, corners.length, gl.UNSIGNED_INT, 0);
    },
  };
}

// Rightwards, upwards and towards the eye, with z up.
function axesOf({ azimuth, elevation }) {
  const right = [-Math.sin(azimuth), Math.cos(azimuth), 0], level = Math.cos(elevation);
  const eye = [level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)];
  return [right, cross(eye, right), eye];
}

function firstCamera([x, y, z], points, aspect) {
  const camera = { azimuth: Math.atan2(y, x), elevation: Math.asin(z), focus: [0, 0, 0] };
  const [right, up] = axesOf(camera);
  let reach = 0;
  for (let i = 0; i < points.length; i += 3) {
    const along = (axis) => Math.abs(axis[0] * points[i] + axis[1] * points[i + 1] + axis[2] * points[i + 2]);
    reach = Math.max(reach, along(right) / aspect, along(up));
  }
  return { ...camera, zoom: 0.9 / reach };
}

async function start(figure) {
  const [canvas, status, select] = ["canvas", "[role=status]", "select"].map((name) => figure.querySelector(name));
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) {
    status.textContent = "The 3D view needs WebGL 2, which this browser does not offer.";
    canvas.style.display = "none";
    return;
  }
  const header = JSON.parse(figure.dataset.header);
  const model = await unpack(figure.querySelector("script").textContent, header);
  const { choose, draw } = painter(gl, model, header);
  const home = () => firstCamera(header.view, model.points, canvas.clientWidth / canvas.clientHeight || 1);
  let camera = home(), last;
  const turn = (dx, dy) => {
    camera.azimuth -= dx / 150;
    camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + dy / 150));
  };
  const shift = (dx, dy) => {
    const [right, up] = axesOf(camera), pixel = 2 / canvas.clientHeight / camera.zoom;
    camera.focus = camera.focus.map((value, i) => value - pixel * (dx * right[i] - dy * up[i]));
  };
  const on = (target, name, action) =>
    target.addEventListener(name, (event) => action(event) === false || draw(camera), { passive: false });

  on(canvas, "pointerdown", (event) => canvas.setPointerCapture((last = event).pointerId));
  on(canvas, "pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return false;
    (event.shiftKey || event.buttons > 1 ? shift : turn)(event.x - last.x, event.y - last.y);
    last = event;
  });
  on(canvas, "wheel", (event) => {
    if (document.activeElement !== canvas) return false; // or scrolling the page would stall here
    event.preventDefault();
    const [x, y] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
    shift(-x, -y);
    camera.zoom = Math.max(0.3, Math.min(500, camera.zoom * (event.deltaY < 0 ? 1.15 : 1 / 1.15)));
    shift(x, y);
  });
  on(canvas, "contextmenu", (event) => event.preventDefault());
  on(select, "change", () => choose(select.selectedIndex));
  on(figure.querySelector("button"), "click", () => (camera = home()));
  on(window, "resize", () => {});
  choose(select.selectedIndex);
  draw(camera);
  status.textContent = "Drag to turn, and with Shift to move. After a click, scroll to zoom.";
}

start(document.getElementById("view"));
