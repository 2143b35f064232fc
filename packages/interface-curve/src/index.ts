/**
 * Open and closed curves: geometry, curvature, contact points and swept volumes, with or without a mesh around them.
 * @example
 * ```ts
 * import { circularCap, contactAngles, surfaceDiffusion } from 'meniscus/interface-curve';
 * import { polyline } from 'meniscus/mesh';
 *
 * const island = polyline(circularCap({ radius: 1, angle: 1, segments: 64 }));
 * const flow = surfaceDiffusion(island, { contactAngle: 2 });
 * while (flow.time < 0.5) flow.advance(0.005);
 * console.log(contactAngles(flow.shape())); // both near 2
 * ```
 * @packageDocumentation
 */
export { chainsOf, shapeOf, type Chain } from './chains.js';
export { curveDistance } from './distance.js';
export { curveShortening, surfaceDiffusion, type CurveFlow, type CurveFlowOptions } from './flows.js';
export { circularCap, contactAngles, curveLength, enclosedArea, segmentLengths } from './geometry.js';
export type { CapOptions, PlaneCurve } from './geometry.js';
export { capillaryTerm, contactTerm, curvatureTerms, normalSpeedTerm, type ContactLaw } from './terms.js';
export { sweptVolume } from './swept.js';
export { Arc } from './arc.js';
export { CapSurface, type CapPlace } from './cap-surface.js';
export { cuspsOf } from './cusps.js';
export { curveGaps, type Gap } from './gaps.js';
export { necksOf, type CurvePoint, type Neck } from './necks.js';
export { endPoint, regionsOf, withoutCurves, type CurveEnd, type Partition, type Region } from './partition.js';
export { innerVolume, withEndAt, withVolume } from './reshape.js';
export { closeNeck, type Surgery, type SurgeryOptions } from './surgery.js';
export { kinematicTerms, spacingTerm, sweptKinematics } from './kinematics.js';
export { QuadraticCurve, type PlanePoint } from './quadratic-curve.js';
