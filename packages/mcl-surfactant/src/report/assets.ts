/** The style sheet of every report. In the dark theme a filter darkens the figures, so a saved one is always light. */
export const STYLE = `
:root{--ground:#f5f7f9;--paper:#fff;--ink:#1f2933;--soft:#52606d;--link:#005a8f;--line:#dde3e9;--warn:#6b4100;--warn-ground:#fdf1d8;--good:#0b5c38;--good-ground:#d6f2e3}
@media screen and (prefers-color-scheme:dark){
:root{--ground:#0e141b;--paper:#161e28;--ink:#dde5ee;--soft:#9db0c3;--link:#7cbcf5;--line:#2b3847;--warn:#f0c674;--warn-ground:#33290f;--good:#8fdcae;--good-ground:#12301f}
figure>svg{filter:invert(1) hue-rotate(180deg) contrast(.85)}
figure>svg>rect:first-child{fill:none}
}
*{box-sizing:border-box}
[hidden]{display:none!important}
body{margin:0;background:var(--ground);color:var(--ink);font:16px/1.5 system-ui,-apple-system,"Segoe UI",Helvetica,Arial,sans-serif}
main{max-width:1240px;margin:0 auto;padding:36px 24px 48px}
h1{margin:0 0 6px;font-size:30px;line-height:1.2;letter-spacing:-.01em}
h1,p,li,dd,dt{overflow-wrap:anywhere}
h2{margin:40px 0 12px;font-size:20px}
h3{margin:0 0 6px;font-size:15px}
p{margin:6px 0 12px;max-width:80ch}
a{color:var(--link)}
.brand{margin:0 0 4px;color:var(--link);font-size:13px;font-weight:600;letter-spacing:.08em;text-transform:uppercase}
.quiet,footer,dt{color:var(--soft)}
footer{margin-top:40px;font-size:14px}
.status{padding:2px 10px;border-radius:12px;background:var(--warn-ground);color:var(--warn);font-size:14px;font-weight:600;white-space:nowrap}
.status.finished{background:var(--good-ground);color:var(--good)}
.card,figure,.tiles>div{min-width:0;margin:0;background:var(--paper);border:1px solid var(--line);border-radius:10px}
.card{padding:14px 16px}
.warnings{margin:18px 0;padding:12px 16px;background:var(--warn-ground);border-left:4px solid #e69f00;border-radius:6px}
.warnings h2{margin:0;font-size:15px}
.warnings ul{margin:4px 0 0;padding-left:20px}
.tiles{display:grid;grid-template-columns:repeat(auto-fit,minmax(140px,1fr));gap:12px;margin:20px 0 16px}
.tiles>div{padding:10px 14px}
.tiles dt{font-size:13px}
.tiles dd{margin:0;font-size:21px;font-weight:600}
.grid,.frame{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,350px),1fr));gap:16px}
.frame{grid-template-columns:minmax(0,760px);justify-content:center}
.frame.pair{grid-template-columns:7fr 5fr}
.frame>.grid{grid-column:1/-1}
figure{display:flex;flex-direction:column;justify-content:space-between;padding:14px 10px 6px}
figure>svg{display:block;width:100%;height:auto;max-height:600px;margin:auto 0}
button{padding:4px 10px;border:0;border-radius:6px;background:none;color:var(--link);font:inherit;font-size:13px;cursor:pointer}
button:hover{background:var(--line)}
:focus-visible{outline:2px solid var(--link);outline-offset:2px}
.save{align-self:flex-end}
.player{display:flex;align-items:center;gap:14px;margin-bottom:16px}
.player button{min-width:76px;padding:8px 14px;background:#0072b2;color:#fff;font-size:15px}
.player input{flex:1;min-width:0;height:32px;accent-color:#0072b2}
.player output{min-width:9ch;text-align:right;white-space:nowrap}
.turning canvas{display:block;width:100%;max-width:900px;margin:0 auto;cursor:grab;touch-action:pan-y}
.wide{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(100%,480px),1fr));gap:16px;margin-top:16px}
.amount{white-space:nowrap}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px}
table,output,dd{font-variant-numeric:tabular-nums}
th,td{padding:6px 14px 6px 0;text-align:left;vertical-align:top;overflow-wrap:break-word}
tbody tr+tr,thead+tbody tr{border-top:1px solid var(--line)}
thead th{color:var(--soft);font-size:13px;vertical-align:bottom}
td small{display:block;min-width:24ch;max-width:48ch;margin-top:4px;color:var(--soft)}
.columns{columns:3 330px;gap:16px}
.columns>.card{margin-bottom:16px;break-inside:avoid}
.columns table{table-layout:fixed}
.columns td:first-child{color:var(--soft)}
@media(max-width:820px){main{padding:20px 12px 32px}h1{font-size:24px}.frame.pair{grid-template-columns:1fr}figure{padding:10px 2px 4px}}
@media print{body{background:#fff}button,.player{display:none}figure,.card{break-inside:avoid}}
`;

/** The script of every report. Without it a page still shows every figure, and the drop at the end. */
export const SCRIPT = `
for (const control of document.querySelectorAll('.save, .player')) control.hidden = false;
document.addEventListener('click', ({ target }) => {
  if (!target.matches('.save')) return;
  const svg = target.parentNode.querySelector('svg');
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' }));
  link.download = svg.getAttribute('aria-label').toLowerCase().replace(/[^\\p{L}\\p{N}.]+/gu, '-') + '.svg';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
});
const player = document.querySelector('.player');
if (player) {
  const [button, slider, output] = player.children;
  const frames = [...document.querySelectorAll('.frame')];
  let timer;
  const show = (index) => {
    frames.forEach((frame, other) => (frame.hidden = other !== index));
    slider.value = index;
    document.dispatchEvent(new CustomEvent('frame', { detail: index }));
    slider.setAttribute('aria-valuetext', (output.textContent = frames[index].dataset.time));
  };
  const pause = () => {
    timer = clearInterval(timer);
    button.textContent = 'Play';
  };
  slider.addEventListener('input', () => {
    pause();
    show(slider.valueAsNumber);
  });
  button.addEventListener('click', () => {
    if (timer) return pause();
    if (slider.valueAsNumber === frames.length - 1) show(0);
    button.textContent = 'Pause';
    timer = setInterval(() => {
      show(slider.valueAsNumber + 1);
      if (slider.valueAsNumber === frames.length - 1) pause();
    }, Math.min(500, 4000 / frames.length));
  });
  show(frames.length - 1);
}
`;
