# What the spec says of each schema (under "_") and its fields, where the record has no annotation that does.

ModelSpec:
  _: A mechanistic model. A formula is written as text, or in a request also as a number
  id: "Up to 64 letters, digits, '.', '_' and '-'"
  warnings: Where the model departs from the SBML file that it was translated from
  timeUnit: The unit of every time, such as h
  parameters: What differs between patients
  constants: Numbers, or formulas in other constants
  covariates: What is known of a patient
  definitions: Named formulas, in any order
  mixtures: Joint priors over groups of parameters
  correlations: Among normal and log-normal priors
  targets: Exposures to aim at, by name
  timeZeroCodes: Codes of FHIR Observations whose value is a patient's time 0
  tolerance: "The integrator's relative tolerance. Left out: 1e-7"
ModelWarning: {_: A way in which a model departs from its SBML file, code: "For programs, such as EVENTS_DROPPED", message: For people}
ModelSummary: {_: A model in a list, digest: Tells one model's content from another's, publication: Where the values of a bundled model were published}
ParameterSpec: {_: "A parameter of a model. Without a prior it is not estimated, and stays at its nominal", nominal: "Its value where a simulation gives none. Left out: the prior's median"}
PriorSpec:
  _: What is believed of a parameter before any data
  distribution: uniform, log-uniform, normal, log-normal or mixture
  logSd: The sd of the natural logarithm
  group: The name of a mixture
MixtureSpec: {_: A mixture of independent normals over a group of parameters, sd: For each component without its own}
ComponentSpec: {_: One normal of a mixture, weight: "Left out: 1"}
CovariateSpec:
  _: Something that is known of a patient, such as their weight
  default: "Left out: every patient needs a value"
  interpolate: Move linearly from one value to the next
  labels: The number that each text in a table stands for, such as 1 for F
  range: Where the model is known to hold. A value outside it gets a warning
  possible: "The values that can be right; any other is refused. Left out: inferred from the range"
RangeSpec: {_: "The values from min to max. An end that is left out is open"}
StateSpec: {_: A differential equation, rate: The formula of its derivative, scale: The size below which the tolerance is absolute}
InputSpec:
  _: A way in which doses reach a state. Its formulas may use amount, which is the dose's
  lag: The formula of the delay
  fraction: The formula of the share that arrives
  duration: The formula of the time over which a dose flows in, unless the dose has its own duration or rate
  rate: The formula of the amount per time at which a dose flows in, unless the dose has its own duration or rate
  ignoredRoutes: Coded routes by which a charted dose of the drug does not count
TransitSpec: {_: A chain of compartments that doses pass, compartments: "The formula of their number, which need not be whole", meanTime: The formula of the mean time of the passage}
EventSpec:
  _: Gives states new values at set times
  when: A condition in t. The event fires whenever it turns true
  set: The formula of each state's new value
  delay: The formula of the time from then until it fires
  firesAtStart: "Whether a condition that holds at time 0 fires it. Left out: true"
  valuesFromTrigger: "Whether the values are worked out before the delay. Left out: after it"
  persistent: "Whether it fires even if the condition turns false during the delay. Left out: true"
ObservableSpec: {_: Something that can be measured, value: Its formula, codes: "Each as system|code, or a LOINC code alone"}
ErrorSpec: {_: A normal measurement error, sd: A formula that may use predicted and observed, scale: log puts the error on the natural logarithm}
TreatmentSpec:
  _: Doses and changes whose success is to be judged
  doses: Added to the patient's own
  set: Other formulas for constants and definitions, from time 0 on
  success: A condition on at, peak, trough, auc and timeAbove
DoseSpec: {_: A treatment's dose in the input's unit, duration: Makes it an infusion, count: "How many such doses, one interval apart"}
SimulationRequest: {_: One run of a model, resets: Times at which the states return to their initial values}
SimulatedDose:
  _: A simulation's dose in the input's unit
  duration: Makes it an infusion
  rate: Makes it an infusion of this amount per time, which the input's fraction shortens
  count: How many such doses, one interval apart
  steadyState: The first dose follows endlessly many like it, in place of all that came before
  adds: With steadyState, the endless series comes on top of the other doses
SimulationResult: {_: What a model gives for one set of parameters, observables: Each one's values at the times}

NewPopulation: {_: A population to create, id: "Up to 64 letters, digits, '.', '_' and '-'"}
Population: {_: A cohort and its model, patients: How many it has}
PopulationSettings: {_: How a population's dated records are read}
Patient:
  _: A patient's whole record. Times are in the model's unit
  timeZero: The moment of time 0, which only dated records need
  covariateChanges: Values that change over time
PatientSummary: {_: A patient in a list, measurements: How many, doses: How many}
Measurement:
  _: One measured value
  unit: "Converted to the model's, or refused. Left out: the model's"
  censored: The side of value on which the reading lies
Dose: {unit: "Converted to the input's, or refused. Left out: the input's", duration: Makes it an infusion, count: "How many such doses, one interval apart"}
NewDose:
  _: A Dose to add to a record, with either time or at
  time: In the model's unit, from the patient's timeZero
  at: The clock time. It becomes the timeZero of an empty record, where the model rests until it is dosed
NewMeasurement:
  _: A Measurement to add to a record, with either time or at
  time: In the model's unit, from the patient's timeZero
  at: The clock time
CovariateChange: {_: A covariate's value from a time on}
ImportResult: {_: How much a table held}
FhirImportResult: {_: What became of the resources}
FhirEntryResult: {_: What became of one resource, reason: Why it was skipped or refused}

EstimationRequest: {_: What to estimate. Whatever is left out is chosen for the model and the cohort, byDiagnosis: Also fit priors to each diagnosis with at least ten measured patients, fitErrorScale: Fit one factor on the error sd}
Smoothing:
  _: Whether the paper's methods weigh smooth components or nodes
  enabled: "Left out: smooth, unless the request names one of those methods, nodes or iterations"
  kernel: "The share of the population's variance that a component has where the data are sharpest. Left out: by cross-validation"
NormalFit: {_: How the NORMAL prior is fitted, shrinkage: "The pull towards the model's own prior, in patients. Left out: 1", covariance: "Left out: FULL"}
CovariateEffects: {_: Which covariate effects a smooth prior has, enabled: False fits none, terms: "Exactly these. Left out: those that held-out patients favour"}
CovariateTerm: {_: One covariate's effect on one parameter, form: "Left out: LOG where the covariate has more than two values, all above 0"}
ErrorLearning: {_: What a smooth prior learns of the error, form: "STATED keeps the model's. Left out: chosen by the cohort", wild: Whether there are wild values, departure: Whether patients depart from the model, cohortDeparture: Whether the cohort does}
NodeSettings: {_: The parameter values on which priors put their weights}
Estimation: {_: A job that learns priors. Its results are there once it has succeeded, error: Why it failed, comparedPriorId: The prior that was active when the fit began}
EstimationStatus: {_: The last three are final}
EstimationProgress: {_: How far an estimation has come, fraction: From 0 to 1}
PatientChains: {_: One patient's Markov chains, origin: Whether an earlier estimation's chains were used}
ChainDiagnostics:
  _: How far a patient's chains can be trusted
  steps: Of each chain
  acceptance: The share of accepted moves
  chiSquarePerValue: About 1 or less where the model fits the patient
  converged: Every R-hat is at most 1.05, and every effective sample size at least 100
Quantities: {_: "How well chains have mixed, over a group of quantities. What cannot be computed is left out"}
PriorComparison: {_: How the recommended prior differs from the active one}
ParameterChange: {_: A parameter under the active prior and under the new one}
RateChange: {_: "The new success rates minus the active ones, over patients"}

Prior:
  _: A prior's summary and provenance
  logLikelihood: A sum over the patients with measurements, with all constants
  heldOutLogLikelihood: The same sum, with each patient scored by a prior fitted without them
  errorScale: The factor on the model's error sd
  failedNodes: How many nodes failed in some patient's simulation
  error: The learned size of each observable's error
  smooth: True for a prior with a density. Its nodes are samples
  kernel: The width of the smooth components
  parts: A blend's priors with their weights
  normal: The one-component fit, for NORMAL and for a blend that holds it
  published: Where the prior is the model's own, and that is a published one
BlendPart: {_: One prior of a blend, method: "A method of the estimation; TWO_GROUPS for two normal groups; or POPULATION in the blend of a diagnosis"}
NormalReport: {_: A normal population as a table of estimates}
Estimate: {_: A value with its standard error from resampled cohorts}
ParameterSpread: {_: One parameter in the population, typical: The median at the covariates' reference values, variance: "Between patients with the same covariates, on the scale"}
EffectSize:
  _: A covariate's effect
  coefficient: "The rise of the parameter on its scale, for each unit that the covariate in its form lies above the reference"
  lowest: "With highest, the values that the cohort had"
Correlation: {_: The correlation of two parameters in the population}
CorrelationSpec: {_: "The correlation of two parameters, or of the logarithms of log-normal ones"}
PublishedSpec: {_: "The model's prior is a fitted population's, and serves from the start", patients: How many it was fitted to}
Departure: {_: A patient's lasting departure from the model, share: Of the error's variance, time: "In which the correlation falls to 1 / e"}
DepartureSpec: {_: A patient's lasting departure from the model, share: Of the error's variance, time: "In which the correlation falls to 1 / e"}
CohortDeparture: {_: "What readings add to the model on average, on the scale of the error. It is linear between its times, and 0 outside them"}
ValueCheck: {_: "One of the patient's measurements, with the probability that it is faulty"}
ObservableError: {_: "How an observable's readings err. The three parts of the sd add as variances", wild: The share of faulty values, factor: Times the model's sd, additive: A constant, proportional: Times the prediction}
PriorDensity: {_: "A mixture of normals over the parameters' scores, the standard normal values at their quantiles in the model's prior", landmarks: "The parameters at the scores -2, 0 and 2"}
DensityPart: {_: Normal components with one covariance, weights: Those of all parts sum to 1}
PartRefit: {_: A part as it comes out for a resampled cohort, slopes: One for each effect, move: Of all the means}
CovariateEffect: {_: "Moves a score's mean by slope x (g - centre) / spread, where g is the covariate or its logarithm", parameter: "Its place, from 0"}
PooledDraws: {_: "The nodes that were drawn from one patient's posterior, who is known by a digest of their first measurements"}
Provenance: {_: What a prior was made from}
PriorNodes:
  _: A prior as weights on points, with what else its predictions depend on
  parameters: The names of the columns
  nodes: A row for each point
  weights: One for each node
  errorScale: "The factor on every error sd. Left out: 1"
  error: The learned size of each observable's error
  temperature: "Left out: 1"
  caveats: Warnings that every prediction repeats
  patients: The size of the cohort that the refits resample
  refits: The weights for each resampled cohort. Intervals come from them
  density: "Where it is given, it is the prior, and the nodes are only its samples"
PriorChoice: {_: One of the population's priors}
ActivePrior: {_: The priors that predictions use unless they name another}
ParameterSummary: {_: "A distribution's mean, sd, and 5th, 50th and 95th percentiles"}
ValidationReport: {_: How well a prior predicts held-out patients, coverage90: The share of values inside their central 90% interval, points: A sample of the predictions}
PriorChecks:
  _: How a prior describes up to 100 held-out patients
  shrinkage: "For each parameter, 1 less the sd of the posterior means over that of the prior"
  correlations: The strongest
ObservableChecks: {_: The checks of one observable, npde: Normalised prediction distribution errors, predictiveCheck: The prediction-corrected visual predictive check}
NpdePoint: {_: One value's npde}
PredictiveBin: {_: The corrected values around one time}
PercentileCheck: {_: "A percentile of the measured values, and where that of 90% of simulated cohorts lies"}
NextValueError: {_: "Forecasts of each patient's last value from all earlier ones", bias: The mean of predicted minus observed}
CovariateTrend: {_: The npde along a covariate}
CovariateBin: {_: The mean npde of patients with like values}
ParameterPair: {_: The correlation of two parameters' posterior means between patients}
ObservableFit: {_: How well one observable is predicted, bias: The mean of predicted minus observed}
ValidationPoint: {_: "A held-out value and its prediction, whose band includes the measurement error"}

PredictionRequest:
  _: Names a stored patient or carries one
  target: One of the model's targets, against which the current regimen and the alternatives are judged
  limits: Each end that is given replaces the target's
  safetyLimits: Each end that is given replaces the target's
  start: "When the regimens start. Left out: at the next dose"
  startAt: In place of start, for a patient with a timeZero
  alternatives: Up to 20 regimens to judge against the target
  decision: Records a regimen as chosen by the caller
TargetSpec:
  _: An exposure to aim at, and the regimens that are usually tried for it
  observable: "Left out: the model's only one"
  input: "Left out: the model's only one"
  safetyLimits: Must hold too, and the chance of breaking them is reported apart
  after: "Judge the first dosing interval that begins this long after a regimen's first dose. Left out: its steady state"
  amountsPer: A covariate, such as the weight, by which the amounts are multiplied
  intervals: In order of preference
  duration: Of each infusion
  rate: In place of duration, the amount that is infused per time
LimitsSpec:
  _: Limits on the exposure within one dosing interval
  auc24: 24 hours times the interval's mean level
  trough: The level just before the next dose
  peak: The highest level
RegimenSpec:
  _: An amount at every interval, without an end
  duration: "Of each infusion, and 0 for a bolus. Left out: the target's"
  loadingDose: Takes the place of the first dose
  loadingDuration: "Left out: the target's, else that of the other doses"
  pause: Puts the first dose off by this long
AppliedTarget: {_: "A target as it was judged, with the request's limits", after: Left out for the steady state, start: When the regimens start, startAt: Only for a patient with a timeZero}
JudgedRegimen:
  _: What one regimen gives the patient, against the target
  firstDoseAt: Only for a patient with a timeZero
  successRate: The chance that the limits and the safety limits all hold
  low: With high, the 90% interval for the uncertainty that comes from a finite cohort
  unsafeRate: The chance that a safety limit is broken
  exposures: In the dosing interval that the target judges
  firstInterval: In the interval after the regimen's first dose
  trajectory: The target's observable under this regimen, in a prediction with times
Exposures: {_: What a patient is exposed to in one dosing interval}
Exposure: {_: The distribution of one measure of exposure, belowRate: The chance that it lies below the target's min, aboveRate: The chance that it lies above the target's max}
NewDecision: {_: A regimen to record as chosen, note: "Up to 2,000 characters"}
Decision: {_: The regimen that somebody chose, chosenBy: "The caller's id, as the audit trail shows it"}
Prediction: {_: One patient's posterior and success rates, parameters: The posterior of each, values: Only where the prior's error has wild values}
PredictionSummary: {_: A prediction in a list, chosenByName: Only where it records a decision}
SuccessRate:
  _: A treatment's chance of success, from 0 to 1
  successRate: Given this patient's measurements
  priorRate: Before they are seen
  exposures: What the treatment's condition measures, under the text of each measure
  monteCarloError: About the most that sampling adds to the standard error. Only smooth priors have one
  low: With high, a 90% interval for the uncertainty that comes from a finite cohort. Imported priors have none
ConditionExposure:
  _: The distribution of one measure in a condition. It has no numbers where the simulation fails for 5% or more
  from: With to, the window that it covers. An end that depends on the parameters is left out
  p50: The median
  p05: With p95, a 90% interval
Trajectory: {_: An observable under the patient's own doses, measuredP05: Includes the measurement error, measuredP95: Includes the measurement error}
CardFeedback: {_: What a clinician did with a card, card: The prediction's id}
Warning: {_: A reason to doubt a result, code: "For programs, such as FEW_EFFECTIVE_NODES", message: For people, patients: The stored patients that the message names}

RegimenSearchRequest:
  _: A patient, regimens to try, and what counts as success. Formulas may use firstDose, lastDose, doseInterval and courseEnd
  priorId: "Left out: the active prior of the patient's diagnosis, else the population's"
  input: "Left out: the model's only one"
  start: "The time of the first dose. Left out with a target: the next dose"
  target: One of the model's targets, in place of success, safety, count and courseLength. It has usual amounts and intervals
  limits: Each end that is given replaces the target's
  safetyLimits: Each end that is given replaces the target's
  startAt: With a target, in place of start, for a patient with a timeZero
  loadingDose: With a target, takes the place of each regimen's first dose
  pause: With a target, puts each regimen's first dose off by this long
  amounts: In the input's unit. Give these or amountRange
  intervals: Give these or intervalRange, unless count is 1
  count: The number of doses. Give this or courseLength
  courseLength: Doses are given while less than this time has passed since start
  duration: Makes each dose an infusion
  rate: Makes each dose an infusion of this amount per time
  continuous: Makes each dose an infusion that lasts its whole interval
  set: Other formulas for constants and definitions, from time 0 on
  success: A condition on at, peak, trough, auc and timeAbove
  safety: A second condition that must hold too, and whose failure is reported apart
  wantedRate: "The success rate that the smallest regimen must reach. Left out: 0.9"
Range: {_: "Evenly spaced values, up to and including to"}
RegimenSearchResult:
  _: Regimens for one patient
  effectiveSampleSize: How many nodes the posterior rests on
  reached: Whether any regimen reaches wantedRate. In a search by target, whether the recommended one does
  smallest: Of those that do, the one with the least amount per time
  regimens: By falling success rate. Empty in a search by target
  recommended: Left out where a warning says not to use the result, or no regimen is expected to reach the target
  current: Going on as before, where the record shows a regimen
  alternatives: The regimens of a search by target, by falling success rate
Regimen:
  _: One regimen and its chances, from 0 to 1
  successRate: The chance that it works and keeps the safety limit
  low: With high, the 90% interval, as in a prediction
  unsafeRate: The chance that it breaks the safety limit
  unsafeLow: With unsafeHigh, the 90% interval of unsafeRate
  exposures: What its conditions measure, under the text of each measure
MeasurementAdviceRequest:
  _: A patient, a treatment and readings that could be taken
  priorId: "Left out: the active prior of the patient's diagnosis, else the population's"
  treatment: "A name from the model or from treatments. Left out: the only one in treatments, else the model's only one"
  treatments: Treatments beside the model's
  underTreatment: "Whether the reading is taken while the treatment is given. Left out: while it is withheld"
CandidateReadings:
  _: One observable at several times, which are given as times or as timeRange
  observable: "Left out: the model's only one"
  sd: Replaces the model's error sd
  lowerLimit: Below it, the assay reports only that fact
  upperLimit: Above it, the assay reports only that fact
MeasurementAdvice:
  _: What each reading would tell about a treatment's success
  effectiveSampleSize: How many nodes the posterior rests on
  entropy: The uncertainty about the success in bits, which no reading's information exceeds
  candidates: By falling information
RankedReading:
  _: One reading that could be taken
  information: Its mutual information with the success, in bits
  median: Of the observable at that time, without the error
  censoredRate: The chance that it lies beyond its limits
  effectiveSampleSize: How many nodes the posterior is expected to rest on after it

NewApiKey: {_: What a key is to open}
ApiKey: {_: A key as an administrator sees it}
AuditEvent: {_: One request in the audit trail}
ProblemEntry: {_: One mistake}
