/** The script that draws a drop in three dimensions on a canvas. The page's own script tells it of each frame that is shown. */
export const TURNING_SCRIPT = `
const { frames, palette, label, ends } = JSON.parse(document.getElementById('surfaces').textContent);
const card = document.querySelector('.turning');
const canvas = card.querySelector('canvas');
const pen = canvas.getContext('2d');
const channels = palette.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
const boxOf = ({ points }) => [0, 1, 2].map((axis) => {
  const own = points.filter((_, k) => k % 3 === axis);
  return [Math.min(...own), Math.max(...own)];
});
const boxes = frames.map(boxOf);
const reach = Math.max(...boxes.map((box) => Math.hypot(...box.map(([low, high]) => high - low))));
let [shown, azimuth, elevation] = [frames.length - 1, -1, 0.5];
function draw() {
  const { rings, points, colours } = frames[shown];
  const centre = boxes[shown].map(([low, high]) => (low + high) / 2);
  const scale = (1.05 * canvas.height) / reach;
  const [cos, sin, up, tilt] = [Math.cos(azimuth), Math.sin(azimuth), Math.cos(elevation), Math.sin(elevation)];
  const seen = (list, node) => {
    const [x, y, z] = centre.map((middle, axis) => scale * (list[3 * node + axis] - middle));
    const near = x * cos + y * sin;
    return [canvas.width / 2 + y * cos - x * sin, 0.47 * canvas.height + near * tilt - z * up, near * up + z * tilt];
  };
  const trace = (corners) => {
    pen.beginPath();
    for (const [x, y] of corners) pen.lineTo(x, y);
    pen.closePath();
  };
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.lineWidth = 2;
  pen.strokeStyle = '#8896a466';
  for (const past of frames.slice(0, shown + 1)) {
    trace(Array.from({ length: past.colours.length / past.rings }, (_, k) => seen(past.points, k * past.rings)));
    pen.stroke();
  }
  const places = colours.map((_, node) => seen(points, node));
  const faces = colours.flatMap((_, node) => {
    const next = (node + rings) % colours.length;
    return node % rings < rings - 1 ? [[node, next, next + 1, node + 1]] : [];
  });
  const depth = (face) => face.reduce((sum, node) => sum + places[node][2], 0);
  pen.lineWidth = 1;
  for (const face of faces.sort((a, b) => depth(a) - depth(b))) {
    const corners = face.map((node) => places[node]);
    const [a, b] = [0, 1].map((k) => corners[k + 2].map((part, axis) => part - corners[k][axis]));
    const normal = [0, 1, 2].map((axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]);
    const light = 0.68 + (0.32 * Math.abs(0.86 * normal[2] - 0.3 * normal[0] - 0.4 * normal[1])) / (Math.hypot(...normal) || 1);
    const colour = channels[Math.round(face.reduce((sum, node) => sum + colours[node], 0) / 4)];
    pen.fillStyle = pen.strokeStyle = 'rgb(' + colour.map((part) => Math.round(light * part)) + ')';
    trace(corners);
    pen.fill();
    pen.stroke();
  }
  palette.forEach((colour, k) => {
    pen.fillStyle = colour;
    pen.fillRect(40 + 12 * k, canvas.height - 70, 13, 22);
  });
  pen.fillStyle = pen.strokeStyle = getComputedStyle(card).color;
  pen.font = '26px system-ui, sans-serif';
  pen.textAlign = 'left';
  pen.fillText(label, 40, canvas.height - 84);
  pen.fillText(ends[0], 40, canvas.height - 18);
  pen.textAlign = 'right';
  pen.fillText(ends[1], 40 + 12 * palette.length, canvas.height - 18);
  pen.textAlign = 'center';
  pen.lineWidth = 2;
  const [rootX, rootY] = [canvas.width - 120, canvas.height - 90];
  for (const [name, x, y] of [['x', -sin, cos * tilt], ['y', cos, sin * tilt], ['z', 0, -up]]) {
    trace([[rootX, rootY], [rootX + 55 * x, rootY + 55 * y]]);
    pen.stroke();
    pen.fillText(name, rootX + 76 * x, rootY + 76 * y + 8);
  }
}
const turn = (across, down) => {
  azimuth -= across;
  elevation = Math.max(0, Math.min(Math.PI / 2, elevation + down));
  draw();
};
let last;
canvas.addEventListener('pointerdown', (event) => canvas.setPointerCapture((last = event).pointerId));
canvas.addEventListener('lostpointercapture', () => (last = undefined));
canvas.addEventListener('pointermove', (event) => {
  if (!last) return;
  turn((event.clientX - last.clientX) / 120, (event.clientY - last.clientY) / 120);
  last = event;
});
canvas.addEventListener('keydown', (event) => {
  const move = { ArrowLeft: [-0.15, 0], ArrowRight: [0.15, 0], ArrowUp: [0, -0.15], ArrowDown: [0, 0.15] }[event.key];
  if (!move) return;
  event.preventDefault();
  turn(...move);
});
document.addEventListener('frame', ({ detail }) => {
  shown = detail;
  draw();
});
card.hidden = false;
draw();
`;
