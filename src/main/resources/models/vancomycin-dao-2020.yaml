id: vancomycin-dao-2020
description: >-
  Vancomycin in term and preterm neonates (Dao et al. 2020).
  The values were checked against open implementations (PKPDsim, Tucuxi), and not against the paper. Check them before any clinical use.
  Those agree. The covariates' ranges and the regimens to try are not the paper's.
timeUnit: h
published: {source: "Dao et al., Pharmacol Res 2020, doi:10.1016/j.phrs.2019.104278", patients: 405}
parameters:
  cl: {prior: {distribution: log-normal, median: 0.273, logSd: 0.226053}, unit: L/h, description: Mature clearance at 1 kg and a creatinine of 54 µmol/L}
constants: {v: 0.628}
covariates:
  pma: {unit: wk, range: {min: 24, max: 64}, possible: {min: 20, max: 150}, description: Postmenstrual age}
  wt: {unit: kg, codes: [29463-7, 3141-9], range: {min: 0.4, max: 10}, possible: {min: 0.2, max: 25}, description: Body weight}
  scr: {unit: mg/dL, molarMass: 113.12, codes: [2160-0, 14682-9], range: {min: 0.1, max: 2.5}, possible: {min: 0.05, max: 10}, description: Serum creatinine}
definitions:
  clearance: cl * wt^0.438 * (54 / (88.4 * scr))^0.473 / (1 + (46.4 / pma)^3.54)
  concentration: central / (v * wt)
states:
  central: {initial: 0, rate: -clearance * concentration, unit: mg}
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
    error: {sd: sqrt(1.98^2 + (0.236 * predicted)^2)}
targets:
  auc:
    description: AUC over 24 h, at an MIC of 1 mg/L (Rybak et al. 2020). Dao et al. allow up to 700
    limits: {auc24: {min: 400, max: 600}}
    amounts: [7.5, 10, 12.5, 15, 17.5, 20]
    amountsPer: wt
    intervals: [12, 8, 24, 6]
    duration: 1
