id: phenobarbital-grasela-1985
description: >-
  Intravenous phenobarbital in neonates (Grasela and Donn 1985).
  The values were checked against open implementations (nlmixr2lib, pharmpy), and not against the paper. Check them before any clinical use.
  It takes pharmpy's NONMEM fit to the study's 155 levels, since only that has a measurement error. Its typical volume is 3% above the published one,
  and a low Apgar score adds 16% to it and not 13%. An additive error of 0.1 mg/L is added, so that a level near 0 can be weighed.
  The regimens to try are not the paper's.
timeUnit: h
published: {source: "Grasela and Donn, Dev Pharmacol Ther 1985, doi:10.1159/000457062", patients: 59}
parameters:
  cl: {prior: {distribution: log-normal, median: 0.00469555, logSd: 0.171321}, unit: L/h/kg, description: Clearance}
  v: {prior: {distribution: log-normal, median: 0.984258, logSd: 0.167051}, unit: L/kg, description: Volume}
covariates:
  wt: {unit: kg, codes: [29463-7, 3141-9], range: {min: 0.6, max: 3.6}, possible: {min: 0.2, max: 25}, description: Body weight}
  apgar: {unit: '1', codes: [9274-2], possible: {min: 0, max: 10}, description: Apgar score at 5 minutes}
definitions:
  clearance: cl * wt
  concentration: central / (v * wt * (1 + 0.15892 * (apgar < 5)))
states:
  central: {initial: 0, rate: -clearance * concentration, unit: mg}
inputs:
  iv:
    state: central
    unit: mg
    codes: ["http://www.nlm.nih.gov/research/umls/rxnorm|8134"]
    routes: ["http://snomed.info/sct|47625008"]
observables:
  level:
    value: concentration
    unit: mg/L
    molarMass: 232.2
    codes: [3948-7, 14874-2]
    error: {sd: sqrt(0.1^2 + (0.11507 * predicted)^2)}
targets:
  level:
    description: The usual range in neonates (Iowa Neonatology Handbook). The steady state takes weeks, so look at the first interval too
    limits: {trough: {min: 15}, peak: {max: 40}}
    amounts: [1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5]
    amountsPer: wt
    intervals: [24, 12]
    duration: 0.25
