id: vancomycin-goti-2018
description: >-
  Vancomycin in adult inpatients, with or without haemodialysis (Goti et al. 2018).
  The values were checked against open implementations (PKPDsim, nlmixr2lib, Tucuxi, posologyr), and not against the paper. Check them before any clinical use.
  Where those differ, it takes each published CV as the sd of the logarithm, does not scale the peripheral volume by weight, and keeps the published error.
  Creatinine clearance is Cockcroft-Gault, capped at 150 mL/min. Above 65 years, a creatinine under 1 mg/dL counts as 1.
  Dialysis is an average effect, so single sessions do not show. The range of creatinine and the regimens to try are not the paper's.
timeUnit: h
published: {source: "Goti et al., Ther Drug Monit 2018, doi:10.1097/FTD.0000000000000490", patients: 1812}
parameters:
  cl: {prior: {distribution: log-normal, median: 4.5, logSd: 0.398}, unit: L/h, description: Clearance at a creatinine clearance of 120 mL/min}
  v: {prior: {distribution: log-normal, median: 58.4, logSd: 0.816}, unit: L, description: Central volume at 70 kg}
  vp: {prior: {distribution: log-normal, median: 38.4, logSd: 0.571}, unit: L, description: Peripheral volume}
constants: {q: 6.5}
covariates:
  age: {unit: a, codes: [30525-0], range: {min: 17, max: 101}, possible: {min: 0.003, max: 115}, description: Age}
  wt: {unit: kg, codes: [29463-7, 3141-9], range: {min: 33, max: 255}, possible: {min: 0.3, max: 650}, description: Body weight}
  scr: {unit: mg/dL, molarMass: 113.12, codes: [2160-0, 14682-9], range: {min: 0.4, max: 15}, possible: {min: 0.05, max: 30}, description: Serum creatinine}
  female: {unit: '1', codes: [76689-9], labels: {F: 1, M: 0}, possible: {min: 0, max: 1}, description: Sex}
  dialysis: {default: 0, labels: {"yes": 1, "no": 0}, possible: {min: 0, max: 1}, description: On haemodialysis}
definitions:
  crcl: min(150, (140 - age) * wt / (72 * if(age > 65, max(scr, 1), scr)) * (1 - 0.15 * female))
  clearance: cl * (crcl / 120)^0.8 * 0.7^dialysis
  concentration: central / (v * wt / 70 * 0.5^dialysis)
  exchange: q * (concentration - peripheral / vp)
states:
  central: {initial: 0, rate: -clearance * concentration - exchange, unit: mg}
  peripheral: {initial: 0, rate: exchange, unit: mg}
inputs:
  iv:
    state: central
    unit: mg
    codes:
      - http://www.nlm.nih.gov/research/umls/rxnorm|11124  # vancomycin
      - http://www.nlm.nih.gov/research/umls/rxnorm|66955  # its hydrochloride
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807516  # 500 mg for injection
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807518  # 750 mg
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807513  # 1000 mg
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807511  # 5 mg/mL in 100 mL
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807510  # in 150 mL
      - http://www.nlm.nih.gov/research/umls/rxnorm|1807508  # in 200 mL
      - http://www.nlm.nih.gov/research/umls/rxnorm|2387078  # in 250 mL
      - http://www.nlm.nih.gov/research/umls/rxnorm|2387079  # in 350 mL
      - http://www.nlm.nih.gov/research/umls/rxnorm|239209  # 100 mg/mL, from a bulk package
      - http://www.whocc.no/atc|J01XA01
      - http://fhir.de/CodeSystem/bfarm/atc|J01XA01
    routes:
      - http://snomed.info/sct|47625008  # intravenous
      - http://snomed.info/sct|255560000  # the same, as a qualifier
      - http://standardterms.edqm.eu|20045000
    ignoredRoutes:  # The gut hardly absorbs it.
      - http://snomed.info/sct|26643006  # by mouth
      - http://snomed.info/sct|260548002  # the same, as Epic codes it
      - http://snomed.info/sct|127492001  # nasogastric
      - http://snomed.info/sct|127490009  # gastrostomy
      - http://snomed.info/sct|417985001  # enteral
      - http://snomed.info/sct|37161004  # rectal
      - http://standardterms.edqm.eu|20053000  # by mouth
      - http://standardterms.edqm.eu|20013500  # gastric
      - http://standardterms.edqm.eu|20013000  # gastroenteral
observables:
  level:
    value: concentration
    unit: mg/L
    molarMass: 1449.3
    codes: [20578-1, 4092-3, 4090-7, 31012-8, 39797-6, 39796-8]
    error: {sd: sqrt(3.4^2 + (0.227 * predicted)^2)}
targets:
  auc:
    description: AUC over 24 h for serious MRSA infection, at an MIC of 1 mg/L (Rybak et al. 2020)
    limits: {auc24: {min: 400, max: 600}}
    amounts: [500, 750, 1000, 1250, 1500, 1750, 2000]
    intervals: [12, 24, 8, 48]
    rate: 500
