id: vancomycin-thomson-2009
description: >-
  Vancomycin in adults who are not on dialysis (Thomson et al. 2009).
  The values were checked against open implementations (PKPDsim, Tucuxi), and not against the paper. Check them before any clinical use.
  Where those differ, it follows PKPDsim: clearance is linear around a creatinine clearance of 66 mL/min, and is correlated with the central volume.
  Creatinine clearance is Cockcroft-Gault with total weight. It has no cap, and counts as at least 2 mL/min.
  The covariates' ranges and the regimens to try are not the paper's.
timeUnit: h
published: {source: "Thomson et al., J Antimicrob Chemother 2009, doi:10.1093/jac/dkp085", patients: 398}
parameters:
  cl: {prior: {distribution: log-normal, median: 2.99, logSd: 0.27}, unit: L/h, description: Clearance at a creatinine clearance of 66 mL/min}
  v: {prior: {distribution: log-normal, median: 0.675, logSd: 0.15}, unit: L/kg, description: Central volume}
  q: {prior: {distribution: log-normal, median: 2.28, logSd: 0.49}, unit: L/h, description: Intercompartmental clearance}
  vp: {prior: {distribution: log-normal, median: 0.732, logSd: 1.3}, unit: L/kg, description: Peripheral volume}
correlations: [{between: [cl, v], value: 0.246914}]
covariates:
  age: {unit: a, codes: [30525-0], range: {min: 17, max: 101}, possible: {min: 0.003, max: 115}, description: Age}
  wt: {unit: kg, codes: [29463-7, 3141-9], range: {min: 33, max: 255}, possible: {min: 0.3, max: 650}, description: Body weight}
  scr: {unit: mg/dL, molarMass: 113.12, codes: [2160-0, 14682-9], range: {min: 0.4, max: 6}, possible: {min: 0.05, max: 30}, description: Serum creatinine}
  female: {unit: '1', codes: [76689-9], labels: {F: 1, M: 0}, possible: {min: 0, max: 1}, description: Sex}
definitions:
  crcl: (140 - age) * wt / (72 * scr) * (1 - 0.15 * female)
  clearance: cl * (1 + 0.0154 * (max(crcl, 2) - 66))
  concentration: central / (v * wt)
  exchange: q * (concentration - peripheral / (vp * wt))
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
    error: {sd: sqrt(1.6^2 + (0.15 * predicted)^2)}
targets:
  auc:
    description: AUC over 24 h for serious MRSA infection, at an MIC of 1 mg/L (Rybak et al. 2020)
    limits: {auc24: {min: 400, max: 600}}
    amounts: [500, 750, 1000, 1250, 1500, 1750, 2000]
    intervals: [12, 24, 8, 48]
    rate: 500
