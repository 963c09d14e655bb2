id: tobramycin-hennig-2013
description: >-
  Intravenous tobramycin in children and adults, with or without cystic fibrosis (Hennig et al. 2013).
  The values were checked against open implementations (nlmixr2lib, Tucuxi), and not against the paper. Check them before any clinical use.
  Where those differ, it follows nlmixr2lib: the variance of a logarithm is ln(1 + CV^2), and creatinine is compared with the normal value for age and sex.
  That normal value is PKPDsim's formula, which may not be the paper's. Fat-free mass is Janmahasatian's.
  An additive error of 0.05 mg/L is added to the published 20.4%, so that a level near 0 can be weighed.
  The least age, the ranges of height and creatinine and the regimens to try are not the paper's.
timeUnit: h
published: {source: "Hennig et al., Clin Pharmacokinet 2013, doi:10.1007/s40262-013-0036-y", patients: 732}
parameters:
  cl: {prior: {distribution: log-normal, median: 9.4, logSd: 0.254808}, unit: L/h, description: Clearance of a man of 18 years with a fat-free mass of 70 kg}
  v: {prior: {distribution: log-normal, median: 25.1, logSd: 0.151133}, unit: L, description: Central volume of that man}
  q: {prior: {distribution: log-normal, median: 1.5, logSd: 0.401289}, unit: L/h, description: Intercompartmental clearance of that man}
  vp: {prior: {distribution: log-normal, median: 10, logSd: 0.542521}, unit: L, description: Peripheral volume of that man}
correlations:
  - {between: [cl, v], value: 0.658}
  - {between: [cl, q], value: 0.711}
  - {between: [v, q], value: 0.475}
covariates:
  age: {unit: a, codes: [30525-0], range: {min: 1, max: 85}, possible: {min: 0.003, max: 115}, description: Age}
  wt: {unit: kg, codes: [29463-7, 3141-9], range: {min: 3.3, max: 120}, possible: {min: 0.3, max: 650}, description: Body weight}
  ht: {unit: cm, codes: [8302-2], range: {min: 50, max: 210}, possible: {min: 20, max: 275}, description: Height}
  scr: {unit: mg/dL, molarMass: 113.12, codes: [2160-0, 14682-9], range: {min: 0.15, max: 4}, possible: {min: 0.05, max: 30}, description: Serum creatinine}
  female: {unit: '1', codes: [76689-9], labels: {F: 1, M: 0}, possible: {min: 0, max: 1}, description: Sex}
definitions:
  bmi: wt / (ht / 100)^2
  ffm: 9270 * wt / if(female == 1, 8780 + 244 * bmi, 6680 + 216 * bmi)
  size: ffm / 70
  childScr: -2.3733 - 12.91367 * log(age) + 23.93581 * sqrt(age)
  youthScr: if(female == 1, 4.7137 * age - 15.347, 9.5471 * age - 87.847)
  normalScr: if(age <= 15, childScr, if(age < 18, youthScr, if(female == 1, 69.5, 84)))
  ageing: 1 - if(age <= 18, 0.021, 0.010) * (age - 18)
  clearance: cl * (8.1 / 9.4)^female * size^0.952 * ageing * (normalScr / (88.4 * scr))^0.222
  concentration: central / (v * (20.1 / 25.1)^female * size)
  exchange: q * size^0.952 * (concentration - peripheral / (vp * size))
states:
  central: {initial: 0, rate: -clearance * concentration - exchange, unit: mg}
  peripheral: {initial: 0, rate: exchange, unit: mg}
inputs:
  iv:
    state: central
    unit: mg
    codes: ["http://www.nlm.nih.gov/research/umls/rxnorm|10627"]
    routes: ["http://snomed.info/sct|47625008"]
observables:
  level:
    value: concentration
    unit: mg/L
    codes: [35670-9]
    error: {sd: sqrt(0.05^2 + (0.204 * predicted)^2)}
targets:
  once-daily:
    description: The peak that is usual in cystic fibrosis, with a trough of at most 1 mg/L. For other infections, set the peak to 8 to 10 times the MIC
    limits: {peak: {min: 20, max: 30}}
    safetyLimits: {trough: {max: 1}}
    amounts: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
    amountsPer: wt
    intervals: [24, 36, 48]
    duration: 0.5
