id: one-compartment-oral
description: >-
  One-compartment kinetics with first-order absorption after a lag and linear elimination.
  The bounds and the error are generic: copy the model and set them for your drug and assay.
timeUnit: h
parameters:
  ka: {prior: {distribution: log-uniform, min: 0.05, max: 5}, unit: /h, description: Absorption rate}
  tlag: {prior: {distribution: uniform, min: 0, max: 4}, unit: h, description: Absorption lag}
  cl: {prior: {distribution: log-uniform, min: 0.1, max: 100}, unit: L/h, description: Clearance at 70 kg over bioavailability}
  v: {prior: {distribution: log-uniform, min: 3, max: 1000}, unit: L, description: Central volume at 70 kg over bioavailability}
covariates:
  wt: {unit: kg, default: 70, codes: [29463-7, 3141-9], description: Body weight}
definitions:
  size: wt / 70
  concentration: central / (v * size)
  elimination: cl * size^0.75 * concentration
states:
  gut: {initial: 0, rate: -ka * gut, unit: mg}
  central: {initial: 0, rate: ka * gut - elimination, unit: mg}
inputs:
  oral: {state: gut, lag: tlag, unit: mg}
observables:
  level: {value: concentration, unit: mg/L, error: {sd: 0.05 + 0.15 * predicted}}
