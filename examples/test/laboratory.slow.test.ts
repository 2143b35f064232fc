import * as films from '../../docs/validation/two-phase/films.js';
import * as threads from '../../docs/validation/two-phase/threads.js';

const offBy = (value, expected) => Math.abs(value / expected - 1);

it('a thread grows and thins at the exact rates', () => {
  expect(offBy(threads.threadGrowth(1e-4).growth, threads.FASTEST_WAVE.growth)).toBeLessThan(5e-3);
  expect(offBy(threads.speedAt(threads.threadThinning(1e-5), 0.03), threads.THINNING_SPEED)).toBeLessThan(0.01);
});

it('two cylinders merge as Hopper found', () => {
  // The first neck's width goes as the root of the cutting length, and so does the error.
  const [coarse, fine] = [1e-3, 1e-4].map((cutLength) => threads.mergingNecks(cutLength, 1e-3).necks);
  threads.HOPPER.forEach(({ neck }, k) => {
    expect(offBy(fine[k], neck)).toBeLessThan(1.5 * Math.sqrt(1e-4));
    expect(offBy(fine[k] + (fine[k] - coarse[k]) / (Math.sqrt(10) - 1), neck)).toBeLessThan(5e-3);
  });
});

if (process.env.MENISCUS_TESTS === 'long') {
  it.each([
    ['a plate', films.plateFilm, films.LANDAU_LEVICH],
    ['a bubble', films.bubbleFilm, films.BRETHERTON],
  ])('the film of %s follows its law, and surfactant thickens it within the bound', (_, film, law) => {
    expect(offBy(film(1e-4, 1e-3).factor, law)).toBeLessThan(0.015);
    const thickening = film(1e-3, 1e-3, 0.2).factor / law;
    expect(thickening).toBeGreaterThan(1.25);
    expect(thickening).toBeLessThan(films.GREATEST_THICKENING);
  });
}
