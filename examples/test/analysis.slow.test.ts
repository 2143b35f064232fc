import * as direct from '../../docs/validation/two-phase/direct.js';

const offBy = (value, expected) => Math.abs(value / expected - 1);
const isLong = process.env.MENISCUS_TESTS === 'long';

it.each(direct.LIMITS.slice(0, isLong ? undefined : 1))('$name', ({ exact, find }) =>
  expect(offBy(find(), exact)).toBeLessThan(2e-3),
);

it('a free drop has Reid’s modes', () => {
  for (const azimuthal of [0, 2]) {
    const found = direct.freeDropModes(azimuthal);
    direct.REID.forEach(({ growth, frequency }, k) => {
      expect(offBy(found[k].growth, growth)).toBeLessThan(2e-3);
      expect(offBy(found[k].frequency, frequency)).toBeLessThan(2e-3);
    });
  }
});

it('the modulus of a large drop is Lucassen and van den Tempel’s', () => {
  const [found] = direct.computedModuli([1]);
  for (const part of ['elastic', 'viscous']) expect(offBy(found[part], direct.lucassen(1)[part])).toBeLessThan(0.01);
});

if (isLong) {
  it('the slowest rate with soluble surfactant is that of a run', () => {
    const rates = direct.slowestRates();
    expect(offBy(rates.direct, rates.timed)).toBeLessThan(0.01);
  });
}

it('a plate’s meniscus folds near √2 capillary lengths', () => {
  expect(offBy(direct.criticalSpeed(0, 1e-3).height, Math.SQRT2)).toBeLessThan(0.1);
});

if (isLong) {
  it('the same holds with surfactant, at a lower speed', () => {
    expect(direct.criticalSpeed(0.3, 1e-3).Ca).toBeLessThan(direct.criticalSpeed(0, 1e-3).Ca);
  });

  it('a pinned hemisphere tends to its inviscid frequencies', () => {
    direct.HEMISPHERE.forEach((exact, m) =>
      direct
        .hemisphereFrequencies(m)
        .frequencies.forEach((all, k) => expect(offBy(all[2], exact[k])).toBeLessThan(0.01)),
    );
  });

  it('a pumped run has the modulus, and a long one the sliding speed', () => {
    const [[found], pumped, speeds] = [direct.computedModuli([1]), direct.pumpedModulus(1), direct.slidingSpeeds()];
    for (const part of ['elastic', 'viscous']) expect(offBy(found[part], pumped[part])).toBeLessThan(0.01);
    expect(offBy(speeds.direct, speeds.timed)).toBeLessThan(0.01);
  });
}
