id: two-compartment-iv
description: >-
  Two-compartment kinetics with intravenous boluses or infusions and linear elimination.
  The bounds and the error are generic: copy the model and set them for your drug and assay.
timeUnit: h
parameters:
  cl: {prior: {distribution: log-uniform, min: 0.1, max: 100}, unit: L/h, description: Clearance at 70 kg}
  v: {prior: {distribution: log-uniform, min: 3, max: 1000}, unit: L, description: Central volume at 70 kg}
  q: {prior: {distribution: log-uniform, min: 0.1, max: 100}, unit: L/h, description: Intercompartmental clearance at 70 kg}
  vp: {prior: {distribution: log-uniform, min: 3, max: 1000}, unit: L, description: Peripheral volume at 70 kg}
covariates:
  wt: {unit: kg, default: 70, codes: [29463-7, 3141-9], description: Body weight}
definitions:
  size: wt / 70
  concentration: central / (v * size)
  elimination: cl * size^0.75 * concentration
  exchange: q * size^0.75 * (concentration - peripheral / (vp * size))
states:
  central: {initial: 0, rate: -elimination - exchange, unit: mg}
  peripheral: {initial: 0, rate: exchange, unit: mg}
inputs:
  iv: {state: central, unit: mg}
observables:
  level: {value: concentration, unit: mg/L, error: {sd: 0.05 + 0.15 * predicted}}
