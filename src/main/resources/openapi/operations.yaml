# What the spec says of each operation beyond its controller's summary. A status stands for what it means in that operation.

tags:
  Models: Mechanistic models, which never change once stored
  Populations: Cohorts, each with one model
  Patients: Patients' records, one by one or as table files
  Estimations: Jobs that learn priors from a population
  Priors: What an estimation learns, and which prior serves
  Predictions: One patient's posterior and success rates
  Advice: Which dose to give, and which measurement to take next
  FHIR: Resources in and out, in R4
  CDS Hooks: Feedback on cards. The routes under /cds-services follow the CDS Hooks specification, and are not described here
  Keys: Who may call what
  Audit: Who changed, read or predicted what

# By name. An id is named after the segment before it.
parameters:
  models: The model's id
  populations: The population's id
  estimations: The estimation's id
  priors: The prior's id
  predictions: The prediction's id
  keys: The key's id, not its secret
  patientId: A patient's id within their population
  population: A population's id
  action: What was done
  dryRun: Check the body and report on it, but store nothing
  currentCourse: Store each patient's last course alone, counted from its first dose, with the age and sex of their Patient resource

problems:
  400: {name: BadRequest, description: "The body cannot be parsed, or a path, header or query parameter is wrong", location: dryrun, message: "unknown query parameter 'dryrun'"}
  401: {name: Unauthorized, description: "The key or token is missing, wrong or revoked", location: Authorization, message: the key is not valid}
  403: {name: Forbidden, description: The caller's role or populations do not allow this, message: "this needs the role admin, and the caller's is viewer"}
  404: {name: NotFound, description: An id names nothing that the caller may see, message: "there is no population 'ward'"}
  406: {name: NotAcceptable, description: The Accept header rules out this operation's answer, location: Accept, message: "this route answers with [application/json]"}
  409: {name: Conflict, description: Another request changed the same records meanwhile, message: another request changed the same records meanwhile; nothing was stored}
  413: {name: ContentTooLarge, description: The body is above a limit, message: the body is larger than the limit of 67108864 bytes}
  415: {name: UnsupportedMediaType, description: This operation does not take that Content-Type, location: Content-Type, message: send the body as application/json or application/yaml}
  422: {name: UnprocessableContent, description: "The content is wrong or above a limit; errors names each field, or row and column", location: modle, message: "unknown field 'modle'; did you mean 'model'?"}
  429: {name: TooManyRequests, description: The caller has sent too many requests in the last second, message: too many requests}
  500: {name: InternalServerError, description: A fault of the service. No input should cause one, message: the request failed through a fault of the service; its log has the details}
  503: {name: ServiceUnavailable, description: The database or the OIDC issuer cannot be reached. A write may have been stored, message: the database cannot be reached; try again later}

operations:
  createModel:
    description: The model is checked and compiled first. A mistake is named with its field and its position in the formula. SBML is translated, and the answer is the translation, with its warnings.
    409: Another model has this id
  listModels:
    description: The bundled models are among them.
  getModel:
    description: The answer can be changed and stored again under a new id. The Accept header chooses JSON or YAML.
  deleteModel:
    description: A bundled model comes back at the next start.
    409: A population uses the model
  simulate:
    description: Gives each observable at the times, without measurement error. With a treatment it also says whether that succeeds. Nothing is stored.

  createPopulation:
    description: A population keeps its model for good. Add patients, estimate a prior, and then predict.
    409: The id is taken
  listPopulations:
    description: Those that the caller may not see are left out.
  getPopulation:
    description: Its model, its settings and the number of its patients.
  configurePopulation:
    description: A field that is left out keeps its value.
  deletePopulation:
    description: This cannot be undone. Its events stay in the audit trail.

  putPatient:
    description: Replaces whatever was stored under this id. The record is checked against the population's model.
  addDose:
    description: Answers with the whole record. What others add at the same moment is kept too.
    409: The record has a dose of this input and amount at this time already
  addMeasurement:
    description: Answers with the whole record. What others add at the same moment is kept too.
    409: The record has this value at this time already
  listPatients:
    description: Each with their diagnosis and how many measurements and doses they have.
  getPatient:
    description: The whole record, sorted by time.
  deletePatient:
    description: Also erases their chains and samples. Priors that were made from their data stay as they are.
  importTable:
    description: >-
      The body is the file itself, as CSV or xlsx, in the long, Pmetrics or NONMEM layout. A file that could be read in two ways is refused,
      and the problem names the query parameter that settles it.
  exportTable:
    description: One row for each measurement, dose and covariate value, sorted by patient and time.

  createEstimation:
    description: >-
      Answers at once. Read the estimation until its status is SUCCEEDED, FAILED or CANCELLED. It sees the patients as they are now,
      and the same seed and data give the same priors.
    429: Too many estimations are queued or running, or the caller has sent too many requests
  listEstimations:
    description: Those that have succeeded come with their priors.
  getEstimation:
    description: After success it holds the priors, the recommended one's id, and warnings. After a failure, error gives the reason.
  listEstimationChains:
    description: Empty unless the nodes are POSTERIOR_SAMPLES. A patient appears once their sampling has finished.
  cancelEstimation:
    description: It stores no prior, and frees its cores within seconds.
    409: The estimation has ended already
  deleteEstimation:
    description: One that is still running is stopped.
    409: One of its priors is active, or a recorded prediction rests on one

  importPrior:
    description: The columns may come in any order, and the weights are scaled to sum to 1. The prior is not made active.
  listPriors:
    description: Both estimated and imported ones.
  getPrior:
    description: How it was fitted, to which data, and how well it fits. A prior never changes.
  getPriorNodes:
    description: The prior as weights on points, in the shape in which one is imported. A smooth prior gives its samples.
  exportPrior:
    description: Everything that its predictions depend on. Imported into a population of the same model, it predicts the same.
  getPriorValidation:
    description: Each patient is predicted by a prior that was fitted without them.
    404: There is no such prior, or it has no report, as an imported one has not
  deletePrior:
    description: An estimated prior is deleted with its estimation.
    409: The prior is an estimation's, is active, or a recorded prediction rests on it
  setActivePrior:
    description: >-
      A prior of the whole population replaces all that were active, and brings its estimation's priors for the diagnoses with it.
      A prior of one diagnosis changes that diagnosis alone. The change holds in every process from its next request.
    409: The prior is of one diagnosis, and the population has no active prior yet
  getActivePrior:
    description: The population's, and that of each diagnosis that has its own.
    404: There is no such population, or it has no active prior yet

  predict:
    description: >-
      Name a stored patient or send one. The answer has the posterior of each parameter, each treatment's chance of success, and
      trajectories at the times asked for. Read its warnings before you use a number.
    404: There is no such population or patient
    409: The population has no active prior yet
  listPredictions:
    description: Ids and times only; read a prediction by its id.
  getPrediction:
    description: As it was first given. Its input, sent as a request, gives it again.
  deletePrediction:
    description: Also deletes its recorded input and the feedback on its card.

  searchRegimens:
    description: >-
      Tries each amount at each interval, on top of the patient's own doses. The answer is not stored; to record a regimen, send its
      treatment in a prediction. Read the warnings before you use a number.
    404: There is no such population or patient
    409: The population has no active prior yet
  adviseMeasurement:
    description: >-
      Ranks readings that could be taken by their mutual information with the treatment's success. The answer is not stored. Read
      the warnings before you use a number.
    404: There is no such population or patient
    409: The population has no active prior yet

  importFhir:
    description: Each entry stands alone and may be refused, so read counts and entries, not only the status. The model says which codes are its own.
  getRiskAssessment:
    description: It has one prediction for each treatment, and the warnings as notes.
  listFeedback:
    description: Empty unless the prediction was made for a CDS Hooks call whose client sent feedback.

  createKey:
    description: The answer's key is the secret. The service keeps only its digest.
  listKeys:
    description: Revoked keys are among them, and no secret is.
  getKey:
    description: Its role and populations, without its secret.
  revokeKey:
    description: Every process refuses the key within two seconds.
  listAuditEvents:
    description: Each filter that is given must match. An event names what was touched, and holds no measurement.
