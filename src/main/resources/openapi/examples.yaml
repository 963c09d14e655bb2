# The spec's examples, by schema, or by operation where a body has no named schema. A test sends the requests among them.

ModelSpec:
  id: infusion
  timeUnit: h
  parameters:
    ke:
      prior: {distribution: uniform, min: 0.02, max: 0.3}
      unit: /h
  constants: {litresPerKg: '0.5'}
  covariates:
    wt:
      unit: kg
      default: 70
      codes: [29463-7]
  definitions: {concentration: central / (litresPerKg * wt)}
  states:
    central: {initial: '0', rate: -ke * central}
  inputs:
    iv: {state: central, unit: mg}
  observables:
    level:
      value: concentration
      unit: mg/L
      error: {sd: 0.3 + 0.1 * predicted}
      codes: [4049-3]
  treatments:
    standard:
      doses:
      - {time: 24, input: iv, amount: 300, count: 3, interval: 12}
      success: trough(level, 48, 60) >= 3

SimulationRequest:
  parameters: {ke: 0.1}
  covariates: {wt: 61}
  doses:
  - {time: 0, input: iv, amount: 300}
  times: [1, 12]
  treatment: standard

NewPopulation: {id: ward, model: infusion}

PopulationSettings: {timeZone: Europe/Berlin}

Patient:
  diagnosis: asthma
  timeZero: '2026-03-02T08:00:00+01:00'
  covariates: {wt: 61}
  measurements:
  - {time: 6, observable: level, value: 5.4, unit: mg/L}
  doses:
  - {time: 0, input: iv, amount: 300, duration: 0.5}

NewDose: {at: '2026-03-02T20:00:00+01:00', input: iv, amount: 300, duration: 0.5}

NewMeasurement: {at: '2026-03-02T18:00:00+01:00', observable: level, value: 3.6}

EstimationRequest:
  methods: [NPMLE]
  nodes: {strategy: GRID, count: 20}
  seed: 1

PriorNodes:
  parameters: [ke]
  nodes:
  - [0.08]
  - [0.15]
  weights: [0.6, 0.4]

PredictionRequest:
  patientId: p1
  times: [12]
  treatments:
    double:
      doses:
      - {time: 24, input: iv, amount: 600, count: 3, interval: 12}
      success: trough(level, 48, 60) >= 3

RegimenSearchRequest:
  patientId: p1
  input: iv
  start: 24
  amountRange: {from: 200, to: 400, step: 200}
  intervals: [12]
  courseLength: 36
  success: trough(level, lastDose, courseEnd) >= 3
  safety: peak(level, lastDose, courseEnd) <= 20
  wantedRate: 0.9

MeasurementAdviceRequest:
  patientId: p1
  treatment: standard
  candidates:
  - {observable: level, times: [12, 24], lowerLimit: 0.5}

NewApiKey:
  name: ward 3
  role: clinic
  populations: [ward]

createModel: |
  <sbml xmlns="http://www.sbml.org/sbml/level2/version5" level="2" version="5">
    <model id="decay">
      <listOfCompartments><compartment id="plasma" size="30"/></listOfCompartments>
      <listOfSpecies><species id="drug" compartment="plasma" initialAmount="100"/></listOfSpecies>
      <listOfParameters><parameter id="clearance" value="3"/></listOfParameters>
      <listOfReactions>
        <reaction id="elimination">
          <listOfReactants><speciesReference species="drug"/></listOfReactants>
          <kineticLaw>
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>clearance</ci><ci>drug</ci></apply></math>
          </kineticLaw>
        </reaction>
      </listOfReactions>
    </model>
  </sbml>
importFhir:
  resourceType: Observation
  id: o1
  status: final
  code:
    coding:
    - {system: 'http://loinc.org', code: 4049-3}
  subject: {reference: Patient/p1}
  effectiveDateTime: '2026-03-02T18:00:00+01:00'
  valueQuantity: {value: 3.6, system: 'http://unitsofmeasure.org', code: mg/L}

importTable: |
  ID,TIME,DOSE,OUT,WT
  p2,0,300,.,58
  p2,6,.,6.4,58
  p3,0,300,.,72
  p3,6,.,3.4,72
  p4,0,300,.,80
  p4,6,.,4.9,80
  p5,0,300,.,66
  p5,6,.,5.0,66
  p6,0,300,.,91
  p6,6,.,2.5,91

SimulationResult:
  times: [1.0, 12.0]
  observables:
    level: [8.9, 2.96]
  success: true
  measures: {'trough(level, 48, 60)': 4.15}

ModelSummary: {id: infusion, bundled: false, digest: 'sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df', createdAt: '2026-03-02T17:30:00Z'}

Population: {id: ward, model: infusion, timeZone: Europe/Berlin, patients: 1, createdAt: '2026-03-02T17:30:00Z'}

ImportResult:
  patients: 5
  measurements: 5
  doses: 5
  warnings: []

FhirImportResult:
  counts: {ADDED: 1}
  entries:
  - {location: '', resource: Observation/o1, patientId: p1, outcome: ADDED}
  warnings: []

PatientSummary: {id: p1, diagnosis: asthma, measurements: 2, doses: 1}

exportTable: |
  patient,time,observable,value,unit,sd,censored,input,amount,duration,count,interval,steadyState,reset,covariate,diagnosis,timeZero,wt
  p1,0,,,,,,iv,300,0.5,,,,,,asthma,2026-03-02T08:00+01:00,61
  p1,6,level,5.4,mg/L,,,,,,,,,,,asthma,2026-03-02T08:00+01:00,61
  p1,10,level,3.6,mg/L,,,,,,,,,,,asthma,2026-03-02T08:00+01:00,61

Prior:
  id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  population: ward
  estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
  method: NPMLE
  recommended: true
  patients: 6
  logLikelihood: -7.97
  heldOutLogLikelihood: -9.57
  heldOutStandardError: 1.08
  heldOutBehindBest: 0.0
  heldOutBehindBestStandardError: 0.0
  optimalityGap: 1.38e-10
  stop: CONVERGED
  iterations: 6
  errorScale: 1.0
  temperature: 1.0
  nodeStrategy: GRID
  nodeCount: 20
  failedNodes: 0
  parameters:
    ke: {mean: 0.108, sd: 0.0132, p05: 0.0937, p50: 0.108, p95: 0.153}
  warnings:
  - {code: SMALL_COHORT, message: 'The prior rests on only 6 patients, too few for its intervals to be trusted.'}
  provenance:
    model: infusion
    modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
    dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
    patients: 6
    measurements: 7
    settings:
      methods: [NPMLE]
      nodes: {strategy: GRID, count: 20}
      seed: 1
    seed: 1
  createdAt: '2026-03-02T17:30:00Z'

Estimation:
  id: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
  population: ward
  status: SUCCEEDED
  progress: {stage: done, fraction: 1.0}
  settings:
    methods: [NPMLE]
    nodes: {strategy: GRID, count: 20}
    seed: 1
  priors:
  - id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
    population: ward
    estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
    method: NPMLE
    recommended: true
    patients: 6
    logLikelihood: -7.97
    heldOutLogLikelihood: -9.57
    heldOutStandardError: 1.08
    heldOutBehindBest: 0.0
    heldOutBehindBestStandardError: 0.0
    optimalityGap: 1.38e-10
    stop: CONVERGED
    iterations: 6
    errorScale: 1.0
    temperature: 1.0
    nodeStrategy: GRID
    nodeCount: 20
    failedNodes: 0
    parameters:
      ke: {mean: 0.108, sd: 0.0132, p05: 0.0937, p50: 0.108, p95: 0.153}
    warnings:
    - {code: SMALL_COHORT, message: 'The prior rests on only 6 patients, too few for its intervals to be trusted.'}
    provenance:
      model: infusion
      modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
      dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
      patients: 6
      measurements: 7
      settings:
        methods: [NPMLE]
        nodes: {strategy: GRID, count: 20}
        seed: 1
      seed: 1
    createdAt: '2026-03-02T17:30:00Z'
  recommendedPriorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  activated: true
  warnings:
  - {code: FEW_EFFECTIVE_NODES, message: 'The recommended prior rests on about 1.8 nodes, and rules out what lies between them.'}
  - {code: SMALL_COHORT, message: 'The prior rests on only 6 patients, too few for its intervals to be trusted.'}
  createdAt: '2026-03-02T17:30:00Z'
  startedAt: '2026-03-02T17:30:00Z'
  finishedAt: '2026-03-02T17:30:00Z'

PriorChoice: {priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8}

ActivePrior:
  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  diagnoses: {}

ValidationReport:
  patients: 6
  values: 7
  coverage50: 0.429
  coverage90: 0.857
  coverage95: 1.0
  observables:
    level: {values: 7, bias: 0.0777, rootMeanSquareError: 0.868, coverage90: 0.857}
  points:
  - {observable: level, time: 6.0, observed: 2.5, predicted: 3.62, p05: 2.51, p95: 4.75}

PatientChains:
  patientId: p1
  origin: FRESH
  diagnostics:
    chains: 8
    steps: 2000
    acceptance: 0.448
    chiSquarePerValue: 0.157
    parameters: {medianRHat: 1.0, worstRHat: 1.0, medianEffectiveSampleSize: 1520.0, smallestEffectiveSampleSize: 1520.0, rafteryLewisSteps: 21600.0}
    outputs: {medianRHat: 1.0, worstRHat: 1.0, medianEffectiveSampleSize: 1520.0, smallestEffectiveSampleSize: 1520.0, rafteryLewisSteps: 16200.0}
    converged: true

Prediction:
  id: 818d61b4-42f8-4363-b4d7-fab35762f948
  population: ward
  patientId: p1
  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  logEvidence: -1.38
  effectiveSampleSize: 1.44
  parameters:
    ke: {mean: 0.106, sd: 0.00588, p05: 0.0937, p50: 0.108, p95: 0.108}
  treatments:
    standard: {successRate: 0.999, low: 0.353, high: 1.0, priorRate: 0.935}
    double: {successRate: 1.0, low: 1.0, high: 1.0, priorRate: 1.0}
  trajectories:
    level:
      times: [12.0]
      mean: [2.85]
      p05: [2.75]
      p50: [2.75]
      p95: [3.27]
      measuredP05: [1.85]
      measuredP95: [3.89]
  warnings:
  - {code: FEW_EFFECTIVE_NODES, message: 'The posterior rests on about 1.4 nodes, so its rates and bands are coarse and may be too confident.'}
  - {code: SMALL_COHORT, message: 'The prior rests on only 6 patients, too few for its intervals to be trusted.'}
  input:
    patient:
      diagnosis: asthma
      timeZero: '2026-03-02T08:00:00+01:00'
      covariates: {wt: 61.0}
      covariateChanges: []
      measurements:
      - {time: 6.0, observable: level, value: 5.4, unit: mg/L}
      - {time: 10.0, observable: level, value: 3.6, unit: mg/L}
      doses:
      - {time: 0.0, input: iv, amount: 300.0, duration: 0.5}
    priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
    treatments:
      double:
        doses:
        - {time: 24.0, input: iv, amount: 600.0, count: 3, interval: 12.0}
        success: trough(level, 48, 60) >= 3
    times: [12.0]
  createdAt: '2026-03-02T17:30:00Z'

PredictionSummary: {id: 818d61b4-42f8-4363-b4d7-fab35762f948, patientId: p1, priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8, createdAt: '2026-03-02T17:30:00Z'}

RegimenSearchResult:
  population: ward
  patientId: p1
  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  effectiveSampleSize: 41.7
  wantedRate: 0.9
  reached: false
  regimens:
  - amount: 400.0
    interval: 12.0
    count: 3
    successRate: 0.84
    low: 0.77
    high: 0.91
    unsafeRate: 0.15
    unsafeLow: 0.09
    unsafeHigh: 0.22
    exposures:
      "trough(level, lastDose, courseEnd)": {from: 48.0, to: 60.0, mean: 5.3, p05: 3.2, p50: 5.0, p95: 8.6}
      "peak(level, lastDose, courseEnd)": {from: 48.0, to: 60.0, mean: 17.4, p05: 13.8, p50: 17.1, p95: 22.0}
    treatment:
      doses:
      - {time: 24.0, input: iv, amount: 400.0, count: 3, interval: 12.0}
      success: (trough(level, 48, 60) >= 3) and (peak(level, 48, 60) <= 20)
  warnings: []

MeasurementAdvice:
  population: ward
  patientId: p1
  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
  effectiveSampleSize: 41.7
  treatment: standard
  underTreatment: false
  rate: {successRate: 0.7, low: 0.61, high: 0.78, priorRate: 0.55}
  entropy: 0.881
  candidates:
  - {observable: level, time: 12.0, information: 0.24, median: 2.8, censoredRate: 0.0, effectiveSampleSize: 29.5}
  - {observable: level, time: 24.0, information: 0.19, median: 0.8, censoredRate: 0.27, effectiveSampleSize: 31.2}
  warnings: []

getRiskAssessment:
  resourceType: RiskAssessment
  id: 818d61b4-42f8-4363-b4d7-fab35762f948
  status: final
  method: {text: 'Priory: empirical Bayes with the model infusion and the prior 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8'}
  subject: {reference: Patient/p1}
  occurrenceDateTime: '2026-03-02T17:30:00Z'
  prediction:
  - outcome: {text: Success of the treatment standard}
    probabilityDecimal: 99.9
    rationale: 'Chance of success: over 99%. 90% interval: 35% to over 99%. Before this patient''s measurements: 94%.'
  - outcome: {text: Success of the treatment double}
    probabilityDecimal: 100.0
    rationale: 'Chance of success: over 99%. 90% interval: over 99% to over 99%. Before this patient''s measurements: over 99%.'
  note:
  - {text: 'FEW_EFFECTIVE_NODES: The posterior rests on about 1.4 nodes, so its rates and bands are coarse and may be too confident.'}
  - {text: 'SMALL_COHORT: The prior rests on only 6 patients, too few for its intervals to be trusted.'}
  - {text: 'A model''s estimate, to be weighed with clinical judgement. Not a certified medical device.'}

CardFeedback: {card: 818d61b4-42f8-4363-b4d7-fab35762f948, outcome: accepted, outcomeTimestamp: '2026-03-02T17:30:00Z'}

AuditEvent: {id: 14, time: '2026-03-02T17:30:00Z', caller: admin, callerName: admin key, action: PREDICT, route: 'POST /api/v2/populations/{id}/predictions',
  population: ward, patientId: p1, resource: 818d61b4-42f8-4363-b4d7-fab35762f948, outcome: SUCCEEDED}

ApiKey:
  id: 66677876-c6fd-47ee-b9ca-39646c2129c8
  name: ward 3
  role: clinic
  populations: [ward]
  createdAt: '2026-03-02T17:30:00Z'
