# What an answer under /api/v1 does with each field and enum value that /api/v2 has gained. A line has one of these forms:
#
#   Schema:
#     newField: drop              leave it out
#     newField: refuse            answer 409, where it has a value: the answer would mean something else without it
#     newField: hide              where it has a value, leave the object that has it out of its list
#     oldField: {NEW: OLD}        show a value that v1 has in its place
#     oldField: {NEW: drop}       leave it out of its list. Where the field is required, leave out the object that has it
#     oldField: {NEW: refuse}     answer 409
#
# Without a line, a new field is refused in a model or a patient and dropped elsewhere, and a new enum value is refused.
# Values of a field that is plain text in v1, such as Prior.method, pass unless a line names them.

ModelSpec:
  correlations: refuse
  published: refuse
  targets: drop
  events: refuse
# A client of v1 that reads every listed model meets no bundled one that it cannot read.
ModelSummary: {publication: hide}
CovariateSpec: {labels: drop, range: drop, possible: drop}
InputSpec: {duration: refuse, rate: refuse, transit: refuse, ignoredRoutes: refuse}
ErrorSpec: {wild: refuse, departure: refuse}
Patient: {}
Dose: {rate: refuse, adds: refuse}
Prior:
  error: drop
  smooth: drop
  kernel: drop
  parts: drop
  normal: drop
  published: drop
# A client of v1 can read the nodes of every prior that its estimations make.
PriorNodes:
  errorScale: drop
  error: drop
  temperature: drop
  caveats: drop
  patients: drop
  refits: drop
  pooled: drop
  density: drop
EstimationRequest:
  methods: {NORMAL: drop, BLEND: drop}
  smoothing: drop
  normal: drop
  covariateEffects: drop
  error: drop
Warning:
  patients: drop
