id: oral-one-compartment
description: One compartment with first-order absorption after a lag, and an assay error of about 13%.
timeUnit: h
parameters:
  ka:   {prior: {distribution: uniform, min: 0.1, max: 0.9}, unit: /h}
  ke:   {prior: {distribution: uniform, min: 0.001, max: 0.1}, unit: /h}
  v:    {prior: {distribution: uniform, min: 30, max: 120}, nominal: 75, unit: L}
  tlag: {prior: {distribution: uniform, min: 0, max: 4}, unit: h}
constants: {cv: 0.131516}
covariates:
  wt: {unit: kg, default: 70}
definitions:
  concentration: central / v
states:
  gut:     {initial: 0, rate: -ka * gut}
  central: {initial: 0, rate: ka * gut - ke * central}
inputs:
  oral: {state: gut, lag: tlag, unit: mg}
observables:
  level: {value: concentration, unit: mg/L, error: {sd: cv * observed}}
treatments:
  standard:
    doses: [{time: 144, input: oral, amount: 600, count: 5, interval: 24}]
    success: trough(level, 240, 264) >= 5
