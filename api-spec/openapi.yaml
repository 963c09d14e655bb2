openapi: 3.0.1
info:
  description: "Learns a prior over a model's parameters from a population, and gives\
    \ one patient's posterior and the chance that a treatment works. Not a certified\
    \ medical device. Answers may gain fields and enum values. A request may hold\
    \ only those that are listed here."
  title: Priory
  version: "2"
servers:
- url: /
security:
- apiKey: []
tags:
- description: "Mechanistic models, which never change once stored"
  name: Models
- description: "Cohorts, each with one model"
  name: Populations
- description: "Patients' records, one by one or as table files"
  name: Patients
- description: Jobs that learn priors from a population
  name: Estimations
- description: "What an estimation learns, and which prior serves"
  name: Priors
- description: One patient's posterior and success rates
  name: Predictions
- description: "Which dose to give, and which measurement to take next"
  name: Advice
- description: "Resources in and out, in R4"
  name: FHIR
- description: "Feedback on cards. The routes under /cds-services follow the CDS Hooks\
    \ specification, and are not described here"
  name: CDS Hooks
- description: Who may call what
  name: Keys
- description: "Who changed, read or predicted what"
  name: Audit
paths:
  /api/v2/audit-events:
    get:
      description: "Each filter that is given must match. An event names what was\
        \ touched, and holds no measurement."
      operationId: listAuditEvents
      parameters:
      - description: A population's id
        in: query
        name: population
        required: false
        schema:
          type: string
          nullable: true
      - description: A patient's id within their population
        in: query
        name: patientId
        required: false
        schema:
          type: string
          nullable: true
      - description: "As in the events, such as key:<the key's id>"
        in: query
        name: caller
        required: false
        schema:
          type: string
          nullable: true
      - description: What was done
        in: query
        name: action
        required: false
        schema:
          type: string
          enum:
          - READ
          - CHANGE
          - PREDICT
          nullable: true
      - description: Events at this time or later
        in: query
        name: from
        required: false
        schema:
          type: string
          format: date-time
          nullable: true
      - description: Events before this time
        in: query
        name: to
        required: false
        schema:
          type: string
          format: date-time
          nullable: true
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - action: PREDICT
                  caller: admin
                  callerName: admin key
                  id: 14
                  outcome: SUCCEEDED
                  patientId: p1
                  population: ward
                  resource: 818d61b4-42f8-4363-b4d7-fab35762f948
                  route: "POST /api/v2/populations/{id}/predictions"
                  time: 2026-03-02T17:30:00Z
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfAuditEvent"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List who changed, read or predicted what, newest first"
      tags:
      - Audit
  /api/v2/estimations/{id}:
    delete:
      description: One that is still running is stopped.
      operationId: deleteEstimation
      parameters:
      - description: The estimation's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "One of its priors is active, or a recorded prediction rests\
            \ on one"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Delete an estimation with its priors, unless one of them is in use"
      tags:
      - Estimations
    get:
      description: "After success it holds the priors, the recommended one's id, and\
        \ warnings. After a failure, error gives the reason."
      operationId: getEstimation
      parameters:
      - description: The estimation's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                activated: true
                createdAt: 2026-03-02T17:30:00Z
                finishedAt: 2026-03-02T17:30:00Z
                id: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                population: ward
                priors:
                - createdAt: 2026-03-02T17:30:00Z
                  errorScale: 1.0
                  estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                  failedNodes: 0
                  heldOutBehindBest: 0.0
                  heldOutBehindBestStandardError: 0.0
                  heldOutLogLikelihood: -9.57
                  heldOutStandardError: 1.08
                  id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  iterations: 6
                  logLikelihood: -7.97
                  method: NPMLE
                  nodeCount: 20
                  nodeStrategy: GRID
                  optimalityGap: 1.38E-10
                  parameters:
                    ke:
                      mean: 0.108
                      p05: 0.0937
                      p50: 0.108
                      p95: 0.153
                      sd: 0.0132
                  patients: 6
                  population: ward
                  provenance:
                    dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                    measurements: 7
                    model: infusion
                    modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                    patients: 6
                    seed: 1
                    settings:
                      methods:
                      - NPMLE
                      nodes:
                        count: 20
                        strategy: GRID
                      seed: 1
                  recommended: true
                  stop: CONVERGED
                  temperature: 1.0
                  warnings:
                  - code: SMALL_COHORT
                    message: "The prior rests on only 6 patients, too few for its\
                      \ intervals to be trusted."
                progress:
                  fraction: 1.0
                  stage: done
                recommendedPriorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                settings:
                  methods:
                  - NPMLE
                  nodes:
                    count: 20
                    strategy: GRID
                  seed: 1
                startedAt: 2026-03-02T17:30:00Z
                status: SUCCEEDED
                warnings:
                - code: FEW_EFFECTIVE_NODES
                  message: "The recommended prior rests on about 1.8 nodes, and rules\
                    \ out what lies between them."
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Estimation"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read an estimation's progress or result
      tags:
      - Estimations
  /api/v2/estimations/{id}/cancel:
    post:
      description: "It stores no prior, and frees its cores within seconds."
      operationId: cancelEstimation
      parameters:
      - description: The estimation's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                activated: true
                createdAt: 2026-03-02T17:30:00Z
                finishedAt: 2026-03-02T17:30:00Z
                id: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                population: ward
                priors:
                - createdAt: 2026-03-02T17:30:00Z
                  errorScale: 1.0
                  estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                  failedNodes: 0
                  heldOutBehindBest: 0.0
                  heldOutBehindBestStandardError: 0.0
                  heldOutLogLikelihood: -9.57
                  heldOutStandardError: 1.08
                  id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  iterations: 6
                  logLikelihood: -7.97
                  method: NPMLE
                  nodeCount: 20
                  nodeStrategy: GRID
                  optimalityGap: 1.38E-10
                  parameters:
                    ke:
                      mean: 0.108
                      p05: 0.0937
                      p50: 0.108
                      p95: 0.153
                      sd: 0.0132
                  patients: 6
                  population: ward
                  provenance:
                    dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                    measurements: 7
                    model: infusion
                    modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                    patients: 6
                    seed: 1
                    settings:
                      methods:
                      - NPMLE
                      nodes:
                        count: 20
                        strategy: GRID
                      seed: 1
                  recommended: true
                  stop: CONVERGED
                  temperature: 1.0
                  warnings:
                  - code: SMALL_COHORT
                    message: "The prior rests on only 6 patients, too few for its\
                      \ intervals to be trusted."
                progress:
                  fraction: 1.0
                  stage: done
                recommendedPriorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                settings:
                  methods:
                  - NPMLE
                  nodes:
                    count: 20
                    strategy: GRID
                  seed: 1
                startedAt: 2026-03-02T17:30:00Z
                status: SUCCEEDED
                warnings:
                - code: FEW_EFFECTIVE_NODES
                  message: "The recommended prior rests on about 1.8 nodes, and rules\
                    \ out what lies between them."
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Estimation"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The estimation has ended already
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Cancel an estimation that is queued or running
      tags:
      - Estimations
  /api/v2/estimations/{id}/chains:
    get:
      description: Empty unless the nodes are POSTERIOR_SAMPLES. A patient appears
        once their sampling has finished.
      operationId: listEstimationChains
      parameters:
      - description: The estimation's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - diagnostics:
                    acceptance: 0.448
                    chains: 8
                    chiSquarePerValue: 0.157
                    converged: true
                    outputs:
                      medianEffectiveSampleSize: 1520.0
                      medianRHat: 1.0
                      rafteryLewisSteps: 16200.0
                      smallestEffectiveSampleSize: 1520.0
                      worstRHat: 1.0
                    parameters:
                      medianEffectiveSampleSize: 1520.0
                      medianRHat: 1.0
                      rafteryLewisSteps: 21600.0
                      smallestEffectiveSampleSize: 1520.0
                      worstRHat: 1.0
                    steps: 2000
                  origin: FRESH
                  patientId: p1
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfPatientChains"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: List the diagnostics of each sampled patient's Markov chains
      tags:
      - Estimations
  /api/v2/keys:
    get:
      description: "Revoked keys are among them, and no secret is."
      operationId: listKeys
      parameters:
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - createdAt: 2026-03-02T17:30:00Z
                  id: 66677876-c6fd-47ee-b9ca-39646c2129c8
                  name: ward 3
                  populations:
                  - ward
                  role: clinic
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfApiKey"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List the keys, newest first"
      tags:
      - Keys
    post:
      description: The answer's key is the secret. The service keeps only its digest.
      operationId: createKey
      requestBody:
        content:
          application/json:
            example:
              name: ward 3
              populations:
              - ward
              role: clinic
            schema:
              $ref: "#/components/schemas/NewApiKey"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                id: 66677876-c6fd-47ee-b9ca-39646c2129c8
                name: ward 3
                populations:
                - ward
                role: clinic
              schema:
                $ref: "#/components/schemas/ApiKey"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Make a key; only this answer shows its secret
      tags:
      - Keys
  /api/v2/keys/{id}:
    delete:
      description: Every process refuses the key within two seconds.
      operationId: revokeKey
      parameters:
      - description: "The key's id, not its secret"
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Revoke a key for good; it stays in the list
      tags:
      - Keys
    get:
      description: "Its role and populations, without its secret."
      operationId: getKey
      parameters:
      - description: "The key's id, not its secret"
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                id: 66677876-c6fd-47ee-b9ca-39646c2129c8
                name: ward 3
                populations:
                - ward
                role: clinic
              schema:
                $ref: "#/components/schemas/ApiKey"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read what a key opens
      tags:
      - Keys
  /api/v2/models:
    get:
      description: The bundled models are among them.
      operationId: listModels
      parameters:
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - bundled: false
                  createdAt: 2026-03-02T17:30:00Z
                  digest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                  id: infusion
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfModelSummary"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List the models, by id"
      tags:
      - Models
    post:
      description: "The model is checked and compiled first. A mistake is named with\
        \ its field and its position in the formula. SBML is translated, and the answer\
        \ is the translation, with its warnings."
      operationId: createModel
      parameters:
      - description: "The id to store it under. Left out: the id in the body"
        in: query
        name: id
        required: false
        schema:
          type: string
      - description: "For SBML only: leave its events out, with a warning"
        in: query
        name: dropEvents
        schema:
          type: boolean
      requestBody:
        content:
          application/json:
            example:
              constants:
                litresPerKg: "0.5"
              covariates:
                wt:
                  codes:
                  - 29463-7
                  default: 70
                  unit: kg
              definitions:
                concentration: central / (litresPerKg * wt)
              id: infusion
              inputs:
                iv:
                  state: central
                  unit: mg
              observables:
                level:
                  codes:
                  - 4049-3
                  error:
                    sd: 0.3 + 0.1 * predicted
                  unit: mg/L
                  value: concentration
              parameters:
                ke:
                  prior:
                    distribution: uniform
                    max: 0.3
                    min: 0.02
                  unit: /h
              states:
                central:
                  initial: "0"
                  rate: -ke * central
              timeUnit: h
              treatments:
                standard:
                  doses:
                  - amount: 300
                    count: 3
                    input: iv
                    interval: 12
                    time: 24
                  success: "trough(level, 48, 60) >= 3"
            schema:
              $ref: "#/components/schemas/ModelSpec"
          application/sbml+xml:
            example: |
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
            schema:
              type: string
              format: binary
          application/yaml:
            example:
              constants:
                litresPerKg: "0.5"
              covariates:
                wt:
                  codes:
                  - 29463-7
                  default: 70
                  unit: kg
              definitions:
                concentration: central / (litresPerKg * wt)
              id: infusion
              inputs:
                iv:
                  state: central
                  unit: mg
              observables:
                level:
                  codes:
                  - 4049-3
                  error:
                    sd: 0.3 + 0.1 * predicted
                  unit: mg/L
                  value: concentration
              parameters:
                ke:
                  prior:
                    distribution: uniform
                    max: 0.3
                    min: 0.02
                  unit: /h
              states:
                central:
                  initial: "0"
                  rate: -ke * central
              timeUnit: h
              treatments:
                standard:
                  doses:
                  - amount: 300
                    count: 3
                    input: iv
                    interval: 12
                    time: 24
                  success: "trough(level, 48, 60) >= 3"
            schema:
              $ref: "#/components/schemas/ModelSpec"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                constants:
                  litresPerKg: "0.5"
                covariates:
                  wt:
                    codes:
                    - 29463-7
                    default: 70
                    unit: kg
                definitions:
                  concentration: central / (litresPerKg * wt)
                id: infusion
                inputs:
                  iv:
                    state: central
                    unit: mg
                observables:
                  level:
                    codes:
                    - 4049-3
                    error:
                      sd: 0.3 + 0.1 * predicted
                    unit: mg/L
                    value: concentration
                parameters:
                  ke:
                    prior:
                      distribution: uniform
                      max: 0.3
                      min: 0.02
                    unit: /h
                states:
                  central:
                    initial: "0"
                    rate: -ke * central
                timeUnit: h
                treatments:
                  standard:
                    doses:
                    - amount: 300
                      count: 3
                      input: iv
                      interval: 12
                      time: 24
                    success: "trough(level, 48, 60) >= 3"
              schema:
                $ref: "#/components/schemas/ModelSpec"
          description: The very same model was stored already
        "201":
          content:
            application/json:
              example:
                constants:
                  litresPerKg: "0.5"
                covariates:
                  wt:
                    codes:
                    - 29463-7
                    default: 70
                    unit: kg
                definitions:
                  concentration: central / (litresPerKg * wt)
                id: infusion
                inputs:
                  iv:
                    state: central
                    unit: mg
                observables:
                  level:
                    codes:
                    - 4049-3
                    error:
                      sd: 0.3 + 0.1 * predicted
                    unit: mg/L
                    value: concentration
                parameters:
                  ke:
                    prior:
                      distribution: uniform
                      max: 0.3
                      min: 0.02
                    unit: /h
                states:
                  central:
                    initial: "0"
                    rate: -ke * central
                timeUnit: h
                treatments:
                  standard:
                    doses:
                    - amount: 300
                      count: 3
                      input: iv
                      interval: 12
                      time: 24
                    success: "trough(level, 48, 60) >= 3"
              schema:
                $ref: "#/components/schemas/ModelSpec"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: Another model has this id
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Store a model, written in JSON, YAML or SBML"
      tags:
      - Models
  /api/v2/models/{id}:
    delete:
      description: A bundled model comes back at the next start.
      operationId: deleteModel
      parameters:
      - description: The model's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: A population uses the model
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Delete a model that no population uses
      tags:
      - Models
    get:
      description: The answer can be changed and stored again under a new id. The
        Accept header chooses JSON or YAML.
      operationId: getModel
      parameters:
      - description: The model's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                constants:
                  litresPerKg: "0.5"
                covariates:
                  wt:
                    codes:
                    - 29463-7
                    default: 70
                    unit: kg
                definitions:
                  concentration: central / (litresPerKg * wt)
                id: infusion
                inputs:
                  iv:
                    state: central
                    unit: mg
                observables:
                  level:
                    codes:
                    - 4049-3
                    error:
                      sd: 0.3 + 0.1 * predicted
                    unit: mg/L
                    value: concentration
                parameters:
                  ke:
                    prior:
                      distribution: uniform
                      max: 0.3
                      min: 0.02
                    unit: /h
                states:
                  central:
                    initial: "0"
                    rate: -ke * central
                timeUnit: h
                treatments:
                  standard:
                    doses:
                    - amount: 300
                      count: 3
                      input: iv
                      interval: 12
                      time: 24
                    success: "trough(level, 48, 60) >= 3"
              schema:
                $ref: "#/components/schemas/ModelSpec"
            application/yaml:
              example:
                constants:
                  litresPerKg: "0.5"
                covariates:
                  wt:
                    codes:
                    - 29463-7
                    default: 70
                    unit: kg
                definitions:
                  concentration: central / (litresPerKg * wt)
                id: infusion
                inputs:
                  iv:
                    state: central
                    unit: mg
                observables:
                  level:
                    codes:
                    - 4049-3
                    error:
                      sd: 0.3 + 0.1 * predicted
                    unit: mg/L
                    value: concentration
                parameters:
                  ke:
                    prior:
                      distribution: uniform
                      max: 0.3
                      min: 0.02
                    unit: /h
                states:
                  central:
                    initial: "0"
                    rate: -ke * central
                timeUnit: h
                treatments:
                  standard:
                    doses:
                    - amount: 300
                      count: 3
                      input: iv
                      interval: 12
                      time: 24
                    success: "trough(level, 48, 60) >= 3"
              schema:
                $ref: "#/components/schemas/ModelSpec"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a model
      tags:
      - Models
  /api/v2/models/{id}/simulations:
    post:
      description: "Gives each observable at the times, without measurement error.\
        \ With a treatment it also says whether that succeeds. Nothing is stored."
      operationId: simulate
      parameters:
      - description: The model's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              covariates:
                wt: 61
              doses:
              - amount: 300
                input: iv
                time: 0
              parameters:
                ke: 0.1
              times:
              - 1
              - 12
              treatment: standard
            schema:
              $ref: "#/components/schemas/SimulationRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                measures:
                  trough(level, 48, 60): 4.15
                observables:
                  level:
                  - 8.9
                  - 2.96
                success: true
                times:
                - 1.0
                - 12.0
              schema:
                $ref: "#/components/schemas/SimulationResult"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Simulate one set of parameters
      tags:
      - Models
  /api/v2/populations:
    get:
      description: Those that the caller may not see are left out.
      operationId: listPopulations
      parameters:
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - createdAt: 2026-03-02T17:30:00Z
                  id: ward
                  model: infusion
                  patients: 1
                  timeZone: Europe/Berlin
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfPopulation"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List the populations, by id"
      tags:
      - Populations
    post:
      description: "A population keeps its model for good. Add patients, estimate\
        \ a prior, and then predict."
      operationId: createPopulation
      requestBody:
        content:
          application/json:
            example:
              id: ward
              model: infusion
            schema:
              $ref: "#/components/schemas/NewPopulation"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                id: ward
                model: infusion
                patients: 1
                timeZone: Europe/Berlin
              schema:
                $ref: "#/components/schemas/Population"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The id is taken
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Create an empty population
      tags:
      - Populations
  /api/v2/populations/{id}:
    delete:
      description: This cannot be undone. Its events stay in the audit trail.
      operationId: deletePopulation
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Delete a population with its patients, estimations, priors and predictions"
      tags:
      - Populations
    get:
      description: "Its model, its settings and the number of its patients."
      operationId: getPopulation
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                id: ward
                model: infusion
                patients: 1
                timeZone: Europe/Berlin
              schema:
                $ref: "#/components/schemas/Population"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a population
      tags:
      - Populations
    patch:
      description: A field that is left out keeps its value.
      operationId: configurePopulation
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              timeZone: Europe/Berlin
            schema:
              $ref: "#/components/schemas/PopulationSettings"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                id: ward
                model: infusion
                patients: 1
                timeZone: Europe/Berlin
              schema:
                $ref: "#/components/schemas/Population"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Set a population's time zone or FHIR server
      tags:
      - Populations
  /api/v2/populations/{id}/active-prior:
    get:
      description: "The population's, and that of each diagnosis that has its own."
      operationId: getActivePrior
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                diagnoses: {}
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
              schema:
                $ref: "#/components/schemas/ActivePrior"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "There is no such population, or it has no active prior yet"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read which priors serve predictions
      tags:
      - Priors
    put:
      description: "A prior of the whole population replaces all that were active,\
        \ and brings its estimation's priors for the diagnoses with it. A prior of\
        \ one diagnosis changes that diagnosis alone. The change holds in every process\
        \ from its next request."
      operationId: setActivePrior
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
            schema:
              $ref: "#/components/schemas/PriorChoice"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                diagnoses: {}
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
              schema:
                $ref: "#/components/schemas/ActivePrior"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The prior is of one diagnosis, and the population has no active\
            \ prior yet"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Serve predictions from this prior
      tags:
      - Priors
  /api/v2/populations/{id}/estimations:
    get:
      description: Those that have succeeded come with their priors.
      operationId: listEstimations
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - activated: true
                  createdAt: 2026-03-02T17:30:00Z
                  finishedAt: 2026-03-02T17:30:00Z
                  id: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                  population: ward
                  priors:
                  - createdAt: 2026-03-02T17:30:00Z
                    errorScale: 1.0
                    estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                    failedNodes: 0
                    heldOutBehindBest: 0.0
                    heldOutBehindBestStandardError: 0.0
                    heldOutLogLikelihood: -9.57
                    heldOutStandardError: 1.08
                    id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                    iterations: 6
                    logLikelihood: -7.97
                    method: NPMLE
                    nodeCount: 20
                    nodeStrategy: GRID
                    optimalityGap: 1.38E-10
                    parameters:
                      ke:
                        mean: 0.108
                        p05: 0.0937
                        p50: 0.108
                        p95: 0.153
                        sd: 0.0132
                    patients: 6
                    population: ward
                    provenance:
                      dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                      measurements: 7
                      model: infusion
                      modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                      patients: 6
                      seed: 1
                      settings:
                        methods:
                        - NPMLE
                        nodes:
                          count: 20
                          strategy: GRID
                        seed: 1
                    recommended: true
                    stop: CONVERGED
                    temperature: 1.0
                    warnings:
                    - code: SMALL_COHORT
                      message: "The prior rests on only 6 patients, too few for its\
                        \ intervals to be trusted."
                  progress:
                    fraction: 1.0
                    stage: done
                  recommendedPriorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  settings:
                    methods:
                    - NPMLE
                    nodes:
                      count: 20
                      strategy: GRID
                    seed: 1
                  startedAt: 2026-03-02T17:30:00Z
                  status: SUCCEEDED
                  warnings:
                  - code: FEW_EFFECTIVE_NODES
                    message: "The recommended prior rests on about 1.8 nodes, and\
                      \ rules out what lies between them."
                  - code: SMALL_COHORT
                    message: "The prior rests on only 6 patients, too few for its\
                      \ intervals to be trusted."
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfEstimation"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List a population's estimations, newest first"
      tags:
      - Estimations
    post:
      description: "Answers at once. Read the estimation until its status is SUCCEEDED,\
        \ FAILED or CANCELLED. It sees the patients as they are now, and the same\
        \ seed and data give the same priors."
      operationId: createEstimation
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Makes a retry safe: the same key and body give the same estimation"
        in: header
        name: Idempotency-Key
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/json:
            example:
              methods:
              - NPMLE
              nodes:
                count: 20
                strategy: GRID
              seed: 1
            schema:
              $ref: "#/components/schemas/EstimationRequest"
        required: true
      responses:
        "202":
          content:
            application/json:
              example:
                activated: true
                createdAt: 2026-03-02T17:30:00Z
                finishedAt: 2026-03-02T17:30:00Z
                id: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                population: ward
                priors:
                - createdAt: 2026-03-02T17:30:00Z
                  errorScale: 1.0
                  estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                  failedNodes: 0
                  heldOutBehindBest: 0.0
                  heldOutBehindBestStandardError: 0.0
                  heldOutLogLikelihood: -9.57
                  heldOutStandardError: 1.08
                  id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  iterations: 6
                  logLikelihood: -7.97
                  method: NPMLE
                  nodeCount: 20
                  nodeStrategy: GRID
                  optimalityGap: 1.38E-10
                  parameters:
                    ke:
                      mean: 0.108
                      p05: 0.0937
                      p50: 0.108
                      p95: 0.153
                      sd: 0.0132
                  patients: 6
                  population: ward
                  provenance:
                    dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                    measurements: 7
                    model: infusion
                    modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                    patients: 6
                    seed: 1
                    settings:
                      methods:
                      - NPMLE
                      nodes:
                        count: 20
                        strategy: GRID
                      seed: 1
                  recommended: true
                  stop: CONVERGED
                  temperature: 1.0
                  warnings:
                  - code: SMALL_COHORT
                    message: "The prior rests on only 6 patients, too few for its\
                      \ intervals to be trusted."
                progress:
                  fraction: 1.0
                  stage: done
                recommendedPriorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                settings:
                  methods:
                  - NPMLE
                  nodes:
                    count: 20
                    strategy: GRID
                  seed: 1
                startedAt: 2026-03-02T17:30:00Z
                status: SUCCEEDED
                warnings:
                - code: FEW_EFFECTIVE_NODES
                  message: "The recommended prior rests on about 1.8 nodes, and rules\
                    \ out what lies between them."
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Estimation"
          description: Accepted
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "Too many estimations are queued or running, or the caller\
            \ has sent too many requests"
          headers:
            Retry-After:
              description: "Seconds to wait, where that is known"
              schema:
                type: integer
                format: int32
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Start estimating priors; {} is a complete request"
      tags:
      - Estimations
  /api/v2/populations/{id}/export:
    get:
      description: "One row for each measurement, dose and covariate value, sorted\
        \ by patient and time."
      operationId: exportTable
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              example: |
                patient,time,observable,value,unit,sd,censored,input,amount,duration,count,interval,steadyState,reset,covariate,diagnosis,timeZero,wt
                p1,0,,,,,,iv,300,0.5,,,,,,asthma,2026-03-02T08:00+01:00,61
                p1,6,level,5.4,mg/L,,,,,,,,,,,asthma,2026-03-02T08:00+01:00,61
                p1,10,level,3.6,mg/L,,,,,,,,,,,asthma,2026-03-02T08:00+01:00,61
              schema:
                type: string
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Export the patients as a long table, which imports back to the same\
        \ patients"
      tags:
      - Patients
  /api/v2/populations/{id}/fhir:
    post:
      description: "Each entry stands alone and may be refused, so read counts and\
        \ entries, not only the status. The model says which codes are its own."
      operationId: importFhir
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Check the body and report on it, but store nothing"
        in: query
        name: dryRun
        required: false
        schema:
          type: boolean
          default: false
      - description: "Store each patient's last course alone, counted from its first\
          \ dose, with the age and sex of their Patient resource"
        in: query
        name: currentCourse
        required: false
        schema:
          type: boolean
          default: false
      requestBody:
        content:
          application/fhir+json:
            example:
              code:
                coding:
                - code: 4049-3
                  system: http://loinc.org
              effectiveDateTime: 2026-03-02T18:00:00+01:00
              id: o1
              resourceType: Observation
              status: final
              subject:
                reference: Patient/p1
              valueQuantity:
                code: mg/L
                system: http://unitsofmeasure.org
                value: 3.6
            schema:
              type: object
          application/fhir+ndjson:
            example: |
              {"resourceType":"Observation","id":"o1","status":"final","code":{"coding":[{"system":"http://loinc.org","code":"4049-3"}]},"subject":{"reference":"Patient/p1"},"effectiveDateTime":"2026-03-02T18:00:00+01:00","valueQuantity":{"value":3.6,"system":"http://unitsofmeasure.org","code":"mg/L"}}
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                counts:
                  ADDED: 1
                entries:
                - location: ""
                  outcome: ADDED
                  patientId: p1
                  resource: Observation/o1
                warnings: []
              schema:
                $ref: "#/components/schemas/FhirImportResult"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Take FHIR R4 Observations and MedicationAdministrations: one, a Bundle\
        \ or NDJSON"
      tags:
      - FHIR
  /api/v2/populations/{id}/imports:
    post:
      description: "The body is the file itself, as CSV or xlsx, in the long, Pmetrics\
        \ or NONMEM layout. A file that could be read in two ways is refused, and\
        \ the problem names the query parameter that settles it."
      operationId: importTable
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: "Check the body and report on it, but store nothing"
        in: query
        name: dryRun
        required: false
        schema:
          type: boolean
          default: false
      - description: "The encoding of text that is not Unicode, such as windows-1252"
        in: query
        name: encoding
        required: false
        schema:
          type: string
          nullable: true
      - description: "POINT or COMMA: the decimal mark, where 1,234 or 1.234 could\
          \ be a thousand"
        in: query
        name: decimal
        required: false
        schema:
          type: string
          nullable: true
      - description: "DMY or MDY: whether 01/02/2026 has the day or the month first"
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          nullable: true
      - description: "The sheet to read, where several hold a table"
        in: query
        name: sheet
        required: false
        schema:
          type: string
          nullable: true
      - description: "STEADY_STATE or EARLIER_DOSE: what ADDL = -1 means in a Pmetrics\
          \ file"
        in: query
        name: addlMinusOne
        required: false
        schema:
          type: string
          nullable: true
      - description: "conc:DV reads the column conc as DV, and SEX=F:1 reads the cell\
          \ F in the column SEX as 1. One for each rule"
        in: query
        name: map
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "DOSE leaves that column unread, and EXCLUDE=1 leaves out the\
          \ rows with that cell. One for each rule"
        in: query
        name: ignore
        required: false
        schema:
          type: array
          items:
            type: string
          nullable: true
      - description: "ONCE_AT_ZERO, EVERY_ROW or BY_EVID: how often a dose was given\
          \ that stands in each of a patient's rows"
        in: query
        name: repeatedDose
        required: false
        schema:
          type: string
          nullable: true
      - description: "FROM_ROW, or UP_TO_ROW as in NONMEM: when a row's covariates\
          \ hold. Left out: FROM_ROW"
        in: query
        name: covariateTiming
        required: false
        schema:
          type: string
          nullable: true
      - description: "RATE, or DURATION as in NONMEM: what an input's fraction changes\
          \ in an infusion with a RATE. Left out: RATE"
        in: query
        name: fractionScales
        required: false
        schema:
          type: string
          nullable: true
      requestBody:
        content:
          application/octet-stream:
            example: |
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
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                doses: 5
                measurements: 5
                patients: 5
                warnings: []
              schema:
                $ref: "#/components/schemas/ImportResult"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Import a table file, all or nothing"
      tags:
      - Patients
  /api/v2/populations/{id}/measurement-advice:
    post:
      description: Ranks readings that could be taken by their mutual information
        with the treatment's success. The answer is not stored. Read the warnings
        before you use a number.
      operationId: adviseMeasurement
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              candidates:
              - lowerLimit: 0.5
                observable: level
                times:
                - 12
                - 24
              patientId: p1
              treatment: standard
            schema:
              $ref: "#/components/schemas/MeasurementAdviceRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                candidates:
                - censoredRate: 0.0
                  effectiveSampleSize: 29.5
                  information: 0.24
                  median: 2.8
                  observable: level
                  time: 12.0
                - censoredRate: 0.27
                  effectiveSampleSize: 31.2
                  information: 0.19
                  median: 0.8
                  observable: level
                  time: 24.0
                effectiveSampleSize: 41.7
                entropy: 0.881
                patientId: p1
                population: ward
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                rate:
                  high: 0.78
                  low: 0.61
                  priorRate: 0.55
                  successRate: 0.7
                treatment: standard
                underTreatment: false
                warnings: []
              schema:
                $ref: "#/components/schemas/MeasurementAdvice"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: There is no such population or patient
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The population has no active prior yet
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Rank measurements for one patient by what they would tell about a treatment's
        success
      tags:
      - Advice
  /api/v2/populations/{id}/patients:
    get:
      description: Each with their diagnosis and how many measurements and doses they
        have.
      operationId: listPatients
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - diagnosis: asthma
                  doses: 1
                  id: p1
                  measurements: 2
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfPatientSummary"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List the patients, by id"
      tags:
      - Patients
  /api/v2/populations/{id}/patients/{patientId}:
    delete:
      description: Also erases their chains and samples. Priors that were made from
        their data stay as they are.
      operationId: deletePatient
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: path
        name: patientId
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Delete a patient, and the predictions recorded for them"
      tags:
      - Patients
    get:
      description: "The whole record, sorted by time."
      operationId: getPatient
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: path
        name: patientId
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                covariates:
                  wt: 61
                diagnosis: asthma
                doses:
                - amount: 300
                  duration: 0.5
                  input: iv
                  time: 0
                measurements:
                - observable: level
                  time: 6
                  unit: mg/L
                  value: 5.4
                timeZero: 2026-03-02T08:00:00+01:00
              schema:
                $ref: "#/components/schemas/Patient"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a patient
      tags:
      - Patients
    put:
      description: Replaces whatever was stored under this id. The record is checked
        against the population's model.
      operationId: putPatient
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: path
        name: patientId
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              covariates:
                wt: 61
              diagnosis: asthma
              doses:
              - amount: 300
                duration: 0.5
                input: iv
                time: 0
              measurements:
              - observable: level
                time: 6
                unit: mg/L
                value: 5.4
              timeZero: 2026-03-02T08:00:00+01:00
            schema:
              $ref: "#/components/schemas/Patient"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                covariates:
                  wt: 61
                diagnosis: asthma
                doses:
                - amount: 300
                  duration: 0.5
                  input: iv
                  time: 0
                measurements:
                - observable: level
                  time: 6
                  unit: mg/L
                  value: 5.4
                timeZero: 2026-03-02T08:00:00+01:00
              schema:
                $ref: "#/components/schemas/Patient"
          description: Replaced
        "201":
          content:
            application/json:
              example:
                covariates:
                  wt: 61
                diagnosis: asthma
                doses:
                - amount: 300
                  duration: 0.5
                  input: iv
                  time: 0
                measurements:
                - observable: level
                  time: 6
                  unit: mg/L
                  value: 5.4
                timeZero: 2026-03-02T08:00:00+01:00
              schema:
                $ref: "#/components/schemas/Patient"
          description: Created
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Store a patient's whole record
      tags:
      - Patients
  /api/v2/populations/{id}/patients/{patientId}/doses:
    post:
      description: Answers with the whole record. What others add at the same moment
        is kept too.
      operationId: addDose
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: path
        name: patientId
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              amount: 300
              at: 2026-03-02T20:00:00+01:00
              duration: 0.5
              input: iv
            schema:
              $ref: "#/components/schemas/NewDose"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                covariates:
                  wt: 61
                diagnosis: asthma
                doses:
                - amount: 300
                  duration: 0.5
                  input: iv
                  time: 0
                measurements:
                - observable: level
                  time: 6
                  unit: mg/L
                  value: 5.4
                timeZero: 2026-03-02T08:00:00+01:00
              schema:
                $ref: "#/components/schemas/Patient"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The record has a dose of this input and amount at this time
            already
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Add a dose to a patient's record
      tags:
      - Patients
  /api/v2/populations/{id}/patients/{patientId}/measurements:
    post:
      description: Answers with the whole record. What others add at the same moment
        is kept too.
      operationId: addMeasurement
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: path
        name: patientId
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              at: 2026-03-02T18:00:00+01:00
              observable: level
              value: 3.6
            schema:
              $ref: "#/components/schemas/NewMeasurement"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                covariates:
                  wt: 61
                diagnosis: asthma
                doses:
                - amount: 300
                  duration: 0.5
                  input: iv
                  time: 0
                measurements:
                - observable: level
                  time: 6
                  unit: mg/L
                  value: 5.4
                timeZero: 2026-03-02T08:00:00+01:00
              schema:
                $ref: "#/components/schemas/Patient"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The record has this value at this time already
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Add a measurement to a patient's record
      tags:
      - Patients
  /api/v2/populations/{id}/predictions:
    get:
      description: Ids and times only; read a prediction by its id.
      operationId: listPredictions
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: A patient's id within their population
        in: query
        name: patientId
        required: false
        schema:
          type: string
          nullable: true
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - createdAt: 2026-03-02T17:30:00Z
                  id: 818d61b4-42f8-4363-b4d7-fab35762f948
                  patientId: p1
                  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfPredictionSummary"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List the recorded predictions of a population or of one patient, newest\
        \ first"
      tags:
      - Predictions
    post:
      description: "Name a stored patient or send one. The answer has the posterior\
        \ of each parameter, each treatment's chance of success, and trajectories\
        \ at the times asked for. Read its warnings before you use a number."
      operationId: predict
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              patientId: p1
              times:
              - 12
              treatments:
                double:
                  doses:
                  - amount: 600
                    count: 3
                    input: iv
                    interval: 12
                    time: 24
                  success: "trough(level, 48, 60) >= 3"
            schema:
              $ref: "#/components/schemas/PredictionRequest"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                effectiveSampleSize: 1.44
                id: 818d61b4-42f8-4363-b4d7-fab35762f948
                input:
                  patient:
                    covariateChanges: []
                    covariates:
                      wt: 61.0
                    diagnosis: asthma
                    doses:
                    - amount: 300.0
                      duration: 0.5
                      input: iv
                      time: 0.0
                    measurements:
                    - observable: level
                      time: 6.0
                      unit: mg/L
                      value: 5.4
                    - observable: level
                      time: 10.0
                      unit: mg/L
                      value: 3.6
                    timeZero: 2026-03-02T08:00:00+01:00
                  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  times:
                  - 12.0
                  treatments:
                    double:
                      doses:
                      - amount: 600.0
                        count: 3
                        input: iv
                        interval: 12.0
                        time: 24.0
                      success: "trough(level, 48, 60) >= 3"
                logEvidence: -1.38
                parameters:
                  ke:
                    mean: 0.106
                    p05: 0.0937
                    p50: 0.108
                    p95: 0.108
                    sd: 0.00588
                patientId: p1
                population: ward
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                trajectories:
                  level:
                    mean:
                    - 2.85
                    measuredP05:
                    - 1.85
                    measuredP95:
                    - 3.89
                    p05:
                    - 2.75
                    p50:
                    - 2.75
                    p95:
                    - 3.27
                    times:
                    - 12.0
                treatments:
                  double:
                    high: 1.0
                    low: 1.0
                    priorRate: 1.0
                    successRate: 1.0
                  standard:
                    high: 1.0
                    low: 0.353
                    priorRate: 0.935
                    successRate: 0.999
                warnings:
                - code: FEW_EFFECTIVE_NODES
                  message: "The posterior rests on about 1.4 nodes, so its rates and\
                    \ bands are coarse and may be too confident."
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Prediction"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: There is no such population or patient
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The population has no active prior yet
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Predict for one patient, and record the prediction"
      tags:
      - Predictions
  /api/v2/populations/{id}/priors:
    get:
      description: Both estimated and imported ones.
      operationId: listPriors
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      - description: Counted from 0
        in: query
        name: page
        required: false
        schema:
          type: integer
          default: 0
      - description: "Items per page, from 1 to 1000"
        in: query
        name: size
        required: false
        schema:
          type: integer
          default: 100
      responses:
        "200":
          content:
            application/json:
              example:
                items:
                - createdAt: 2026-03-02T17:30:00Z
                  errorScale: 1.0
                  estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                  failedNodes: 0
                  heldOutBehindBest: 0.0
                  heldOutBehindBestStandardError: 0.0
                  heldOutLogLikelihood: -9.57
                  heldOutStandardError: 1.08
                  id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  iterations: 6
                  logLikelihood: -7.97
                  method: NPMLE
                  nodeCount: 20
                  nodeStrategy: GRID
                  optimalityGap: 1.38E-10
                  parameters:
                    ke:
                      mean: 0.108
                      p05: 0.0937
                      p50: 0.108
                      p95: 0.153
                      sd: 0.0132
                  patients: 6
                  population: ward
                  provenance:
                    dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                    measurements: 7
                    model: infusion
                    modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                    patients: 6
                    seed: 1
                    settings:
                      methods:
                      - NPMLE
                      nodes:
                        count: 20
                        strategy: GRID
                      seed: 1
                  recommended: true
                  stop: CONVERGED
                  temperature: 1.0
                  warnings:
                  - code: SMALL_COHORT
                    message: "The prior rests on only 6 patients, too few for its\
                      \ intervals to be trusted."
                page: 0
                size: 100
                total: 1
              schema:
                $ref: "#/components/schemas/PageOfPrior"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List a population's priors, newest first"
      tags:
      - Priors
    post:
      description: "The columns may come in any order, and the weights are scaled\
        \ to sum to 1. The prior is not made active."
      operationId: importPrior
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              nodes:
              - - 0.08
              - - 0.15
              parameters:
              - ke
              weights:
              - 0.6
              - 0.4
            schema:
              $ref: "#/components/schemas/PriorNodes"
        required: true
      responses:
        "201":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                errorScale: 1.0
                estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                failedNodes: 0
                heldOutBehindBest: 0.0
                heldOutBehindBestStandardError: 0.0
                heldOutLogLikelihood: -9.57
                heldOutStandardError: 1.08
                id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                iterations: 6
                logLikelihood: -7.97
                method: NPMLE
                nodeCount: 20
                nodeStrategy: GRID
                optimalityGap: 1.38E-10
                parameters:
                  ke:
                    mean: 0.108
                    p05: 0.0937
                    p50: 0.108
                    p95: 0.153
                    sd: 0.0132
                patients: 6
                population: ward
                provenance:
                  dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                  measurements: 7
                  model: infusion
                  modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                  patients: 6
                  seed: 1
                  settings:
                    methods:
                    - NPMLE
                    nodes:
                      count: 20
                      strategy: GRID
                    seed: 1
                recommended: true
                stop: CONVERGED
                temperature: 1.0
                warnings:
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Prior"
          description: Created
          headers:
            Location:
              description: The path at which to read it
              schema:
                type: string
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Store a prior that was fitted elsewhere
      tags:
      - Priors
  /api/v2/populations/{id}/regimen-searches:
    post:
      description: "Tries each amount at each interval, on top of the patient's own\
        \ doses. The answer is not stored; to record a regimen, send its treatment\
        \ in a prediction. Read the warnings before you use a number."
      operationId: searchRegimens
      parameters:
      - description: The population's id
        in: path
        name: id
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            example:
              amountRange:
                from: 200
                step: 200
                to: 400
              courseLength: 36
              input: iv
              intervals:
              - 12
              patientId: p1
              safety: "peak(level, lastDose, courseEnd) <= 20"
              start: 24
              success: "trough(level, lastDose, courseEnd) >= 3"
              wantedRate: 0.9
            schema:
              $ref: "#/components/schemas/RegimenSearchRequest"
        required: true
      responses:
        "200":
          content:
            application/json:
              example:
                effectiveSampleSize: 41.7
                patientId: p1
                population: ward
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                reached: false
                regimens:
                - amount: 400.0
                  count: 3
                  exposures:
                    peak(level, lastDose, courseEnd):
                      from: 48.0
                      mean: 17.4
                      p05: 13.8
                      p50: 17.1
                      p95: 22.0
                      to: 60.0
                    trough(level, lastDose, courseEnd):
                      from: 48.0
                      mean: 5.3
                      p05: 3.2
                      p50: 5.0
                      p95: 8.6
                      to: 60.0
                  high: 0.91
                  interval: 12.0
                  low: 0.77
                  successRate: 0.84
                  treatment:
                    doses:
                    - amount: 400.0
                      count: 3
                      input: iv
                      interval: 12.0
                      time: 24.0
                    success: "(trough(level, 48, 60) >= 3) and (peak(level, 48, 60)\
                      \ <= 20)"
                  unsafeHigh: 0.22
                  unsafeLow: 0.09
                  unsafeRate: 0.15
                wantedRate: 0.9
                warnings: []
              schema:
                $ref: "#/components/schemas/RegimenSearchResult"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: There is no such population or patient
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The population has no active prior yet
        "413":
          $ref: "#/components/responses/ContentTooLarge"
        "415":
          $ref: "#/components/responses/UnsupportedMediaType"
        "422":
          $ref: "#/components/responses/UnprocessableContent"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Rank dosing regimens for one patient, and find the smallest that reaches\
        \ a success rate"
      tags:
      - Advice
  /api/v2/predictions/{id}:
    delete:
      description: Also deletes its recorded input and the feedback on its card.
      operationId: deletePrediction
      parameters:
      - description: The prediction's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          $ref: "#/components/responses/Conflict"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Delete a recorded prediction
      tags:
      - Predictions
    get:
      description: "As it was first given. Its input, sent as a request, gives it\
        \ again."
      operationId: getPrediction
      parameters:
      - description: The prediction's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                effectiveSampleSize: 1.44
                id: 818d61b4-42f8-4363-b4d7-fab35762f948
                input:
                  patient:
                    covariateChanges: []
                    covariates:
                      wt: 61.0
                    diagnosis: asthma
                    doses:
                    - amount: 300.0
                      duration: 0.5
                      input: iv
                      time: 0.0
                    measurements:
                    - observable: level
                      time: 6.0
                      unit: mg/L
                      value: 5.4
                    - observable: level
                      time: 10.0
                      unit: mg/L
                      value: 3.6
                    timeZero: 2026-03-02T08:00:00+01:00
                  priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                  times:
                  - 12.0
                  treatments:
                    double:
                      doses:
                      - amount: 600.0
                        count: 3
                        input: iv
                        interval: 12.0
                        time: 24.0
                      success: "trough(level, 48, 60) >= 3"
                logEvidence: -1.38
                parameters:
                  ke:
                    mean: 0.106
                    p05: 0.0937
                    p50: 0.108
                    p95: 0.108
                    sd: 0.00588
                patientId: p1
                population: ward
                priorId: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                trajectories:
                  level:
                    mean:
                    - 2.85
                    measuredP05:
                    - 1.85
                    measuredP95:
                    - 3.89
                    p05:
                    - 2.75
                    p50:
                    - 2.75
                    p95:
                    - 3.27
                    times:
                    - 12.0
                treatments:
                  double:
                    high: 1.0
                    low: 1.0
                    priorRate: 1.0
                    successRate: 1.0
                  standard:
                    high: 1.0
                    low: 0.353
                    priorRate: 0.935
                    successRate: 0.999
                warnings:
                - code: FEW_EFFECTIVE_NODES
                  message: "The posterior rests on about 1.4 nodes, so its rates and\
                    \ bands are coarse and may be too confident."
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Prediction"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a recorded prediction
      tags:
      - Predictions
  /api/v2/predictions/{id}/feedback:
    get:
      description: Empty unless the prediction was made for a CDS Hooks call whose
        client sent feedback.
      operationId: listFeedback
      parameters:
      - description: The prediction's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
              - card: 818d61b4-42f8-4363-b4d7-fab35762f948
                outcome: accepted
                outcomeTimestamp: 2026-03-02T17:30:00Z
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/CardFeedback"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "List what clinicians did with a prediction's card, oldest first"
      tags:
      - CDS Hooks
  /api/v2/predictions/{id}/risk-assessment:
    get:
      description: "It has one prediction for each treatment, and the warnings as\
        \ notes."
      operationId: getRiskAssessment
      parameters:
      - description: The prediction's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/fhir+json:
              example:
                id: 818d61b4-42f8-4363-b4d7-fab35762f948
                method:
                  text: "Priory: empirical Bayes with the model infusion and the prior\
                    \ 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8"
                note:
                - text: "FEW_EFFECTIVE_NODES: The posterior rests on about 1.4 nodes,\
                    \ so its rates and bands are coarse and may be too confident."
                - text: "SMALL_COHORT: The prior rests on only 6 patients, too few\
                    \ for its intervals to be trusted."
                - text: "A model's estimate, to be weighed with clinical judgement.\
                    \ Not a certified medical device."
                occurrenceDateTime: 2026-03-02T17:30:00Z
                prediction:
                - outcome:
                    text: Success of the treatment standard
                  probabilityDecimal: 99.9
                  rationale: "Chance of success: over 99%. 90% interval: 35% to over\
                    \ 99%. Before this patient's measurements: 94%."
                - outcome:
                    text: Success of the treatment double
                  probabilityDecimal: 100.0
                  rationale: "Chance of success: over 99%. 90% interval: over 99%\
                    \ to over 99%. Before this patient's measurements: over 99%."
                resourceType: RiskAssessment
                status: final
                subject:
                  reference: Patient/p1
              schema:
                type: object
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Read a recorded prediction as a FHIR R4 RiskAssessment, whose probabilities\
        \ are percents"
      tags:
      - FHIR
  /api/v2/priors/{id}:
    delete:
      description: An estimated prior is deleted with its estimation.
      operationId: deletePrior
      parameters:
      - description: The prior's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "409":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The prior is an estimation's, is active, or a recorded prediction\
            \ rests on it"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Delete an imported prior that is not in use
      tags:
      - Priors
    get:
      description: "How it was fitted, to which data, and how well it fits. A prior\
        \ never changes."
      operationId: getPrior
      parameters:
      - description: The prior's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                createdAt: 2026-03-02T17:30:00Z
                errorScale: 1.0
                estimationId: b02905ce-8730-4f8d-9d56-6f7e2935f6bb
                failedNodes: 0
                heldOutBehindBest: 0.0
                heldOutBehindBestStandardError: 0.0
                heldOutLogLikelihood: -9.57
                heldOutStandardError: 1.08
                id: 39e2160f-8e77-4943-8d7c-5a4ef6a0aef8
                iterations: 6
                logLikelihood: -7.97
                method: NPMLE
                nodeCount: 20
                nodeStrategy: GRID
                optimalityGap: 1.38E-10
                parameters:
                  ke:
                    mean: 0.108
                    p05: 0.0937
                    p50: 0.108
                    p95: 0.153
                    sd: 0.0132
                patients: 6
                population: ward
                provenance:
                  dataDigest: sha256:f2149b1d6a3344b124475754ed1941e534fddee6bc7ec44a6a25d2e7ec1781f5
                  measurements: 7
                  model: infusion
                  modelDigest: sha256:7ec8a68a6e05c902c941088096d6ba084e950c99e6f5f32309b1742f713f70df
                  patients: 6
                  seed: 1
                  settings:
                    methods:
                    - NPMLE
                    nodes:
                      count: 20
                      strategy: GRID
                    seed: 1
                recommended: true
                stop: CONVERGED
                temperature: 1.0
                warnings:
                - code: SMALL_COHORT
                  message: "The prior rests on only 6 patients, too few for its intervals\
                    \ to be trusted."
              schema:
                $ref: "#/components/schemas/Prior"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a prior's summary and provenance
      tags:
      - Priors
  /api/v2/priors/{id}/export:
    get:
      description: "Everything that its predictions depend on. Imported into a population\
        \ of the same model, it predicts the same."
      operationId: exportPrior
      parameters:
      - description: The prior's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                nodes:
                - - 0.08
                - - 0.15
                parameters:
                - ke
                weights:
                - 0.6
                - 0.4
              schema:
                $ref: "#/components/schemas/PriorNodes"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: "Read a whole prior, to import it elsewhere"
      tags:
      - Priors
  /api/v2/priors/{id}/nodes:
    get:
      description: "The prior as weights on points, in the shape in which one is imported.\
        \ A smooth prior gives its samples."
      operationId: getPriorNodes
      parameters:
      - description: The prior's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                nodes:
                - - 0.08
                - - 0.15
                parameters:
                - ke
                weights:
                - 0.6
                - 0.4
              schema:
                $ref: "#/components/schemas/PriorNodes"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          $ref: "#/components/responses/NotFound"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read a prior's nodes and weights
      tags:
      - Priors
  /api/v2/priors/{id}/validation:
    get:
      description: Each patient is predicted by a prior that was fitted without them.
      operationId: getPriorValidation
      parameters:
      - description: The prior's id
        in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              example:
                coverage50: 0.429
                coverage90: 0.857
                coverage95: 1.0
                observables:
                  level:
                    bias: 0.0777
                    coverage90: 0.857
                    rootMeanSquareError: 0.868
                    values: 7
                patients: 6
                points:
                - observable: level
                  observed: 2.5
                  p05: 2.51
                  p95: 4.75
                  predicted: 3.62
                  time: 6.0
                values: 7
              schema:
                $ref: "#/components/schemas/ValidationReport"
          description: OK
        "400":
          $ref: "#/components/responses/BadRequest"
        "401":
          $ref: "#/components/responses/Unauthorized"
        "403":
          $ref: "#/components/responses/Forbidden"
        "404":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "There is no such prior, or it has no report, as an imported\
            \ one has not"
        "406":
          $ref: "#/components/responses/NotAcceptable"
        "429":
          $ref: "#/components/responses/TooManyRequests"
        "500":
          $ref: "#/components/responses/InternalServerError"
        "503":
          $ref: "#/components/responses/ServiceUnavailable"
      summary: Read how well a prior predicts held-out patients
      tags:
      - Priors
components:
  responses:
    BadRequest:
      content:
        application/problem+json:
          example:
            detail: "dryrun: unknown query parameter 'dryrun'"
            errors:
            - location: dryrun
              message: unknown query parameter 'dryrun'
            status: 400
            title: Bad Request
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: "The body cannot be parsed, or a path, header or query parameter\
        \ is wrong"
    Conflict:
      content:
        application/problem+json:
          example:
            detail: another request changed the same records meanwhile; nothing was
              stored
            errors:
            - location: ""
              message: another request changed the same records meanwhile; nothing
                was stored
            status: 409
            title: Conflict
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: Another request changed the same records meanwhile
    ContentTooLarge:
      content:
        application/problem+json:
          example:
            detail: the body is larger than the limit of 67108864 bytes
            errors:
            - location: ""
              message: the body is larger than the limit of 67108864 bytes
            status: 413
            title: Content Too Large
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: The body is above a limit
    Forbidden:
      content:
        application/problem+json:
          example:
            detail: "this needs the role admin, and the caller's is viewer"
            errors:
            - location: ""
              message: "this needs the role admin, and the caller's is viewer"
            status: 403
            title: Forbidden
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: The caller's role or populations do not allow this
    InternalServerError:
      content:
        application/problem+json:
          example:
            detail: the request failed through a fault of the service; its log has
              the details
            errors:
            - location: ""
              message: the request failed through a fault of the service; its log
                has the details
            status: 500
            title: Internal Server Error
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: A fault of the service. No input should cause one
    NotAcceptable:
      content:
        application/problem+json:
          example:
            detail: "Accept: this route answers with [application/json]"
            errors:
            - location: Accept
              message: "this route answers with [application/json]"
            status: 406
            title: Not Acceptable
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: The Accept header rules out this operation's answer
    NotFound:
      content:
        application/problem+json:
          example:
            detail: there is no population 'ward'
            errors:
            - location: ""
              message: there is no population 'ward'
            status: 404
            title: Not Found
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: An id names nothing that the caller may see
    ServiceUnavailable:
      content:
        application/problem+json:
          example:
            detail: the database cannot be reached; try again later
            errors:
            - location: ""
              message: the database cannot be reached; try again later
            status: 503
            title: Service Unavailable
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: The database or the OIDC issuer cannot be reached. A write may
        have been stored
    TooManyRequests:
      content:
        application/problem+json:
          example:
            detail: too many requests
            errors:
            - location: ""
              message: too many requests
            status: 429
            title: Too Many Requests
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: The caller has sent too many requests in the last second
      headers:
        Retry-After:
          description: "Seconds to wait, where that is known"
          schema:
            type: integer
            format: int32
    Unauthorized:
      content:
        application/problem+json:
          example:
            detail: "Authorization: the key is not valid"
            errors:
            - location: Authorization
              message: the key is not valid
            status: 401
            title: Unauthorized
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: "The key or token is missing, wrong or revoked"
    UnprocessableContent:
      content:
        application/problem+json:
          example:
            detail: "modle: unknown field 'modle'; did you mean 'model'?"
            errors:
            - location: modle
              message: unknown field 'modle'; did you mean 'model'?
            status: 422
            title: Unprocessable Content
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: "The content is wrong or above a limit; errors names each field,\
        \ or row and column"
    UnsupportedMediaType:
      content:
        application/problem+json:
          example:
            detail: "Content-Type: send the body as application/json or application/yaml"
            errors:
            - location: Content-Type
              message: send the body as application/json or application/yaml
            status: 415
            title: Unsupported Media Type
            type: about:blank
          schema:
            $ref: "#/components/schemas/Problem"
      description: This operation does not take that Content-Type
  schemas:
    ActivePrior:
      type: object
      additionalProperties: true
      description: The priors that predictions use unless they name another
      properties:
        diagnoses:
          type: object
          additionalProperties:
            type: string
            format: uuid
            description: The active prior of each diagnosis that has one
          description: The active prior of each diagnosis that has one
        priorId:
          type: string
          format: uuid
          description: Serves every patient whose diagnosis has no prior of its own
      required:
      - diagnoses
      - priorId
    ApiKey:
      type: object
      additionalProperties: true
      description: A key as an administrator sees it
      properties:
        createdAt:
          type: string
          format: date-time
        id:
          type: string
          format: uuid
        key:
          type: string
          description: "The secret to send as a bearer token. It is shown once, when\
            \ the key is made"
        name:
          type: string
        populations:
          type: array
          description: "Left out: all populations"
          items:
            type: string
            description: "Left out: all populations"
        revokedAt:
          type: string
          format: date-time
        role:
          type: string
          description: "So far one of viewer, clinic, admin"
          x-extensible-enum:
          - viewer
          - clinic
          - admin
      required:
      - createdAt
      - id
      - name
      - role
    AppliedTarget:
      type: object
      additionalProperties: true
      description: "A target as it was judged, with the request's limits"
      properties:
        after:
          type: number
          format: double
          description: Left out for the steady state
        input:
          type: string
        limits:
          $ref: "#/components/schemas/LimitsSpec"
        name:
          type: string
        observable:
          type: string
        safetyLimits:
          $ref: "#/components/schemas/LimitsSpec"
        start:
          type: number
          format: double
          description: When the regimens start
        startAt:
          type: string
          format: date-time
          description: Only for a patient with a timeZero
      required:
      - input
      - limits
      - name
      - observable
      - safetyLimits
      - start
    AuditEvent:
      type: object
      additionalProperties: true
      description: One request in the audit trail
      properties:
        action:
          type: string
          description: "So far one of READ, CHANGE, PREDICT"
          x-extensible-enum:
          - READ
          - CHANGE
          - PREDICT
        caller:
          type: string
          description: "admin, key:<the key's id>, oidc:<subject> or cds:<issuer>"
        callerName:
          type: string
          description: "The key's name, or the user's"
        id:
          type: integer
          format: int64
        outcome:
          type: string
          description: "So far one of SUCCEEDED, DENIED, FAILED, UNKNOWN. UNKNOWN:\
            \ the request is still running, or the service stopped during it"
          x-extensible-enum:
          - SUCCEEDED
          - DENIED
          - FAILED
          - UNKNOWN
        patientId:
          type: string
        population:
          type: string
        resource:
          type: string
          description: "The id of the model, estimation, prior, prediction or key"
        route:
          type: string
          example: "GET /api/v2/populations/{id}/patients/{patientId}"
        time:
          type: string
          format: date-time
      required:
      - action
      - caller
      - callerName
      - id
      - outcome
      - route
      - time
    BlendPart:
      type: object
      additionalProperties: true
      description: One prior of a blend
      properties:
        method:
          type: string
          description: A method of the estimation; TWO_GROUPS for two normal groups;
            or POPULATION in the blend of a diagnosis
        weight:
          type: number
          format: double
      required:
      - method
      - weight
    CandidateReadings:
      type: object
      additionalProperties: true
      description: "One observable at several times, which are given as times or as\
        \ timeRange"
      properties:
        lowerLimit:
          type: number
          format: double
          description: "Below it, the assay reports only that fact"
        observable:
          type: string
          description: "Left out: the model's only one"
        sd:
          type: number
          format: double
          description: Replaces the model's error sd
        timeRange:
          $ref: "#/components/schemas/Range"
        times:
          type: array
          items:
            type: number
            format: double
        upperLimit:
          type: number
          format: double
          description: "Above it, the assay reports only that fact"
    CardFeedback:
      type: object
      additionalProperties: true
      description: What a clinician did with a card
      properties:
        card:
          type: string
          format: uuid
          description: The prediction's id
        outcome:
          type: string
          description: "So far one of accepted, overridden"
          x-extensible-enum:
          - accepted
          - overridden
        outcomeTimestamp:
          type: string
          format: date-time
        reason:
          type: string
          description: "The reason for an override, as system|code"
        userComment:
          type: string
      required:
      - card
      - outcome
      - outcomeTimestamp
    ChainCounts:
      type: object
      additionalProperties: true
      description: Where the nodes are posterior samples
      properties:
        continued:
          type: integer
          format: int32
          description: Patients whose stored chains took more steps
        fresh:
          type: integer
          format: int32
          description: Patients who were sampled from the start
        reused:
          type: integer
          format: int32
          description: Patients whose stored chains had all the steps
      required:
      - continued
      - fresh
      - reused
    ChainDiagnostics:
      type: object
      additionalProperties: true
      description: How far a patient's chains can be trusted
      properties:
        acceptance:
          type: number
          format: double
          description: The share of accepted moves
        chains:
          type: integer
          format: int32
        chiSquarePerValue:
          type: number
          format: double
          description: About 1 or less where the model fits the patient
        converged:
          type: boolean
          description: "Every R-hat is at most 1.05, and every effective sample size\
            \ at least 100"
        outputs:
          $ref: "#/components/schemas/Quantities"
        parameters:
          $ref: "#/components/schemas/Quantities"
        steps:
          type: integer
          format: int32
          description: Of each chain
      required:
      - acceptance
      - chains
      - chiSquarePerValue
      - converged
      - outputs
      - parameters
      - steps
    CohortDeparture:
      type: object
      additionalProperties: true
      description: "What readings add to the model on average, on the scale of the\
        \ error. It is linear between its times, and 0 outside them"
      properties:
        times:
          type: array
          items:
            type: number
            format: double
        values:
          type: array
          items:
            type: number
            format: double
      required:
      - times
      - values
    ComponentSpec:
      type: object
      additionalProperties: true
      description: One normal of a mixture
      properties:
        mean:
          type: array
          items:
            type: number
            format: double
        sd:
          type: array
          items:
            type: number
            format: double
        weight:
          type: number
          format: double
          description: "Left out: 1"
    ConditionExposure:
      type: object
      additionalProperties: true
      description: The distribution of one measure in a condition. It has no numbers
        where the simulation fails for 5% or more
      properties:
        from:
          type: number
          format: double
          description: "With to, the window that it covers. An end that depends on\
            \ the parameters is left out"
        mean:
          type: number
          format: double
        p05:
          type: number
          format: double
          description: "With p95, a 90% interval"
        p50:
          type: number
          format: double
          description: The median
        p95:
          type: number
          format: double
        to:
          type: number
          format: double
    Correlation:
      type: object
      additionalProperties: true
      description: The correlation of two parameters in the population
      properties:
        between:
          type: array
          items:
            type: string
        value:
          $ref: "#/components/schemas/Estimate"
      required:
      - between
      - value
    CorrelationSpec:
      type: object
      additionalProperties: true
      description: "The correlation of two parameters, or of the logarithms of log-normal\
        \ ones"
      properties:
        between:
          type: array
          items:
            type: string
        value:
          type: number
          format: double
    CovariateBin:
      type: object
      additionalProperties: true
      description: The mean npde of patients with like values
      properties:
        npde:
          type: number
          format: double
        patients:
          type: integer
          format: int32
        standardError:
          type: number
          format: double
        value:
          type: number
          format: double
      required:
      - npde
      - patients
      - standardError
      - value
    CovariateChange:
      type: object
      additionalProperties: true
      description: A covariate's value from a time on
      properties:
        covariate:
          type: string
        time:
          type: number
          format: double
        value:
          type: number
          format: double
      required:
      - covariate
      - time
      - value
    CovariateEffect:
      type: object
      additionalProperties: true
      description: "Moves a score's mean by slope x (g - centre) / spread, where g\
        \ is the covariate or its logarithm"
      properties:
        centre:
          type: number
          format: double
        covariate:
          type: string
        highest:
          type: number
          format: double
        logarithmic:
          type: boolean
        lowest:
          type: number
          format: double
        parameter:
          type: integer
          format: int32
          description: "Its place, from 0"
        slope:
          type: number
          format: double
        spread:
          type: number
          format: double
      required:
      - centre
      - covariate
      - highest
      - logarithmic
      - lowest
      - parameter
      - slope
      - spread
    CovariateEffects:
      type: object
      additionalProperties: true
      description: Which covariate effects a smooth prior has
      properties:
        enabled:
          type: boolean
          description: False fits none
        terms:
          type: array
          description: "Exactly these. Left out: those that held-out patients favour"
          items:
            $ref: "#/components/schemas/CovariateTerm"
    CovariateSpec:
      type: object
      additionalProperties: true
      description: "Something that is known of a patient, such as their weight"
      properties:
        codes:
          type: array
          items:
            type: string
        default:
          type: number
          format: double
          description: "Left out: every patient needs a value"
        description:
          type: string
        interpolate:
          type: boolean
          description: Move linearly from one value to the next
        labels:
          type: object
          additionalProperties:
            type: number
            format: double
          description: "The number that each text in a table stands for, such as 1\
            \ for F"
        molarMass:
          type: number
          format: double
        possible:
          $ref: "#/components/schemas/RangeSpec"
        range:
          $ref: "#/components/schemas/RangeSpec"
        unit:
          type: string
    CovariateTerm:
      type: object
      additionalProperties: true
      description: One covariate's effect on one parameter
      properties:
        covariate:
          type: string
        form:
          type: string
          description: "So far one of LINEAR, LOG. Left out: LOG where the covariate\
            \ has more than two values, all above 0"
          x-extensible-enum:
          - LINEAR
          - LOG
        parameter:
          type: string
      required:
      - covariate
      - parameter
    CovariateTrend:
      type: object
      additionalProperties: true
      description: The npde along a covariate
      properties:
        bins:
          type: array
          items:
            $ref: "#/components/schemas/CovariateBin"
        covariate:
          type: string
      required:
      - bins
      - covariate
    Decision:
      type: object
      additionalProperties: true
      description: The regimen that somebody chose
      properties:
        chosen:
          $ref: "#/components/schemas/JudgedRegimen"
        chosenBy:
          type: string
          description: "The caller's id, as the audit trail shows it"
        chosenByName:
          type: string
        note:
          type: string
      required:
      - chosen
      - chosenBy
      - chosenByName
    DensityPart:
      type: object
      additionalProperties: true
      description: Normal components with one covariance
      properties:
        covariance:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
        effects:
          type: array
          items:
            $ref: "#/components/schemas/CovariateEffect"
        means:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
        refits:
          type: array
          items:
            $ref: "#/components/schemas/PartRefit"
        weights:
          type: array
          description: Those of all parts sum to 1
          items:
            type: number
            format: double
      required:
      - covariance
      - effects
      - means
      - refits
      - weights
    Departure:
      type: object
      additionalProperties: true
      description: A patient's lasting departure from the model
      properties:
        share:
          type: number
          format: double
          description: Of the error's variance
        time:
          type: number
          format: double
          description: In which the correlation falls to 1 / e
      required:
      - share
      - time
    DepartureSpec:
      type: object
      additionalProperties: true
      description: A patient's lasting departure from the model
      properties:
        share:
          type: number
          format: double
          description: Of the error's variance
        time:
          type: number
          format: double
          description: In which the correlation falls to 1 / e
    Dose:
      type: object
      additionalProperties: true
      description: "count doses, interval apart. With a duration, each is an infusion"
      properties:
        adds:
          type: boolean
          description: "With steadyState: the endless series comes on top of the other\
            \ doses, and replaces none"
        amount:
          type: number
          format: double
        count:
          type: integer
          format: int32
          description: "How many such doses, one interval apart"
        duration:
          type: number
          format: double
          description: Makes it an infusion
        input:
          type: string
        interval:
          type: number
          format: double
        rate:
          type: number
          format: double
          description: "In place of a duration: the amount per unit of time. The input's\
            \ fraction then shortens the infusion, and leaves its rate"
        steadyState:
          type: boolean
          description: "The first dose follows endlessly many like it, interval apart,\
            \ in place of all that came before"
        time:
          type: number
          format: double
        unit:
          type: string
          description: "Converted to the input's, or refused. Left out: the input's"
      required:
      - amount
      - input
      - time
    DoseSpec:
      type: object
      additionalProperties: true
      description: A treatment's dose in the input's unit
      properties:
        amount:
          type: number
          format: double
        count:
          type: integer
          format: int32
          description: "How many such doses, one interval apart"
        duration:
          type: number
          format: double
          description: Makes it an infusion
        input:
          type: string
        interval:
          type: number
          format: double
        time:
          type: number
          format: double
    EffectSize:
      type: object
      additionalProperties: true
      description: A covariate's effect
      properties:
        coefficient:
          $ref: "#/components/schemas/Estimate"
        covariate:
          type: string
        form:
          type: string
          description: "So far one of LINEAR, LOG"
          x-extensible-enum:
          - LINEAR
          - LOG
        highest:
          type: number
          format: double
        lowest:
          type: number
          format: double
          description: "With highest, the values that the cohort had"
        parameter:
          type: string
        reference:
          type: number
          format: double
      required:
      - coefficient
      - covariate
      - form
      - highest
      - lowest
      - parameter
      - reference
    ErrorLearning:
      type: object
      additionalProperties: true
      description: What a smooth prior learns of the error
      properties:
        cohortDeparture:
          type: boolean
          description: Whether the cohort does
        departure:
          type: boolean
          description: Whether patients depart from the model
        form:
          type: string
          description: "So far one of STATED, SCALED, ADDITIVE, PROPORTIONAL, COMBINED.\
            \ STATED keeps the model's. Left out: chosen by the cohort"
          x-extensible-enum:
          - STATED
          - SCALED
          - ADDITIVE
          - PROPORTIONAL
          - COMBINED
        wild:
          type: boolean
          description: Whether there are wild values
    ErrorSpec:
      type: object
      additionalProperties: true
      description: A normal measurement error
      properties:
        departure:
          $ref: "#/components/schemas/DepartureSpec"
        scale:
          type: string
          description: log puts the error on the natural logarithm
        sd:
          type: string
          description: A formula that may use predicted and observed
        wild:
          type: number
          format: double
    Estimate:
      type: object
      additionalProperties: true
      description: A value with its standard error from resampled cohorts
      properties:
        standardError:
          type: number
          format: double
        value:
          type: number
          format: double
      required:
      - standardError
      - value
    Estimation:
      type: object
      additionalProperties: true
      description: A job that learns priors. Its results are there once it has succeeded
      properties:
        activated:
          type: boolean
          description: Whether the recommended priors were made active when the estimation
            ended
        chains:
          $ref: "#/components/schemas/ChainCounts"
        comparedPriorId:
          type: string
          format: uuid
          description: The prior that was active when the fit began
        comparison:
          $ref: "#/components/schemas/PriorComparison"
        createdAt:
          type: string
          format: date-time
        error:
          type: string
          description: Why it failed
        finishedAt:
          type: string
          format: date-time
        id:
          type: string
          format: uuid
        population:
          type: string
        priors:
          type: array
          items:
            $ref: "#/components/schemas/Prior"
        progress:
          $ref: "#/components/schemas/EstimationProgress"
        recommendedPriorId:
          type: string
          format: uuid
          description: The prior to serve for the whole population
        settings:
          $ref: "#/components/schemas/EstimationRequest"
        startedAt:
          type: string
          format: date-time
        status:
          $ref: "#/components/schemas/EstimationStatus"
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - createdAt
      - id
      - population
      - priors
      - progress
      - settings
      - status
      - warnings
    EstimationProgress:
      type: object
      additionalProperties: true
      description: How far an estimation has come
      properties:
        fraction:
          type: number
          format: double
          description: From 0 to 1
        stage:
          type: string
      required:
      - fraction
      - stage
    EstimationRequest:
      type: object
      additionalProperties: true
      description: What to estimate. Whatever is left out is chosen for the model
        and the cohort
      example:
        seed: 1
      properties:
        activate:
          type: boolean
          description: "Serve the recommended priors at once. Left out: only if no\
            \ prior is active yet, or if a blend can take over from a published prior"
        bandwidth:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "DS_MLE's kernel sd for each observable. Left out: by cross-validation"
          description: "DS_MLE's kernel sd for each observable. Left out: by cross-validation"
        byDiagnosis:
          type: boolean
          description: Also fit priors to each diagnosis with at least ten measured
            patients
        covariateEffects:
          $ref: "#/components/schemas/CovariateEffects"
        error:
          $ref: "#/components/schemas/ErrorLearning"
        fitErrorScale:
          type: boolean
          description: Fit one factor on the error sd
        gamma:
          type: number
          format: double
          description: "The weight of MPLE's penalty. Left out: by cross-validation"
        iterations:
          type: integer
          format: int32
          description: "Exactly this many steps from equal weights. Left out: to convergence"
        methods:
          type: array
          description: NON_INFORMATIVE always comes too
          items:
            type: string
            description: "So far one of NON_INFORMATIVE, NPMLE, MPLE, DS_MLE, EARLY_STOPPED,\
              \ REFERENCE, NORMAL, BLEND. NON_INFORMATIVE always comes too"
            x-extensible-enum:
            - NON_INFORMATIVE
            - NPMLE
            - MPLE
            - DS_MLE
            - EARLY_STOPPED
            - REFERENCE
            - NORMAL
            - BLEND
        nodes:
          $ref: "#/components/schemas/NodeSettings"
        normal:
          $ref: "#/components/schemas/NormalFit"
        seed:
          type: integer
          format: int64
          description: "Left out: 1"
        smoothing:
          $ref: "#/components/schemas/Smoothing"
    EstimationStatus:
      type: string
      description: "So far one of QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED. The\
        \ last three are final"
      x-extensible-enum:
      - QUEUED
      - RUNNING
      - SUCCEEDED
      - FAILED
      - CANCELLED
    EventSpec:
      type: object
      additionalProperties: true
      description: Gives states new values at set times
      properties:
        delay:
          type: string
          description: The formula of the time from then until it fires
        description:
          type: string
        firesAtStart:
          type: boolean
          description: "Whether a condition that holds at time 0 fires it. Left out:\
            \ true"
        persistent:
          type: boolean
          description: "Whether it fires even if the condition turns false during\
            \ the delay. Left out: true"
        set:
          type: object
          additionalProperties:
            type: string
          description: The formula of each state's new value
        valuesFromTrigger:
          type: boolean
          description: "Whether the values are worked out before the delay. Left out:\
            \ after it"
        when:
          type: string
          description: A condition in t. The event fires whenever it turns true
    Exposure:
      type: object
      additionalProperties: true
      description: The distribution of one measure of exposure
      properties:
        aboveRate:
          type: number
          format: double
          description: The chance that it lies above the target's max
        belowRate:
          type: number
          format: double
          description: The chance that it lies below the target's min
        mean:
          type: number
          format: double
        p05:
          type: number
          format: double
        p50:
          type: number
          format: double
        p95:
          type: number
          format: double
      required:
      - mean
      - p05
      - p50
      - p95
    Exposures:
      type: object
      additionalProperties: true
      description: What a patient is exposed to in one dosing interval
      properties:
        auc24:
          $ref: "#/components/schemas/Exposure"
        peak:
          $ref: "#/components/schemas/Exposure"
        trough:
          $ref: "#/components/schemas/Exposure"
      required:
      - auc24
      - peak
      - trough
    FhirEntryResult:
      type: object
      additionalProperties: true
      description: What became of one resource
      properties:
        location:
          type: string
          description: "Such as 'entry[3]' or 'line 7'. Empty for a resource sent\
            \ alone"
        outcome:
          type: string
          description: "So far one of ADDED, REPLACED, UNCHANGED, RETRACTED, SKIPPED,\
            \ REFUSED"
          x-extensible-enum:
          - ADDED
          - REPLACED
          - UNCHANGED
          - RETRACTED
          - SKIPPED
          - REFUSED
        patientId:
          type: string
        reason:
          type: string
          description: Why it was skipped or refused
        resource:
          type: string
          description: Its type and id
      required:
      - location
      - outcome
      - resource
    FhirImportResult:
      type: object
      additionalProperties: true
      description: What became of the resources
      properties:
        counts:
          type: object
          additionalProperties:
            type: integer
            format: int64
            description: How many entries had each outcome
          description: How many entries had each outcome
        entries:
          type: array
          items:
            $ref: "#/components/schemas/FhirEntryResult"
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - counts
      - entries
      - warnings
    ImportResult:
      type: object
      additionalProperties: true
      description: How much a table held
      properties:
        doses:
          type: integer
          format: int32
        measurements:
          type: integer
          format: int32
        patients:
          type: integer
          format: int32
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - doses
      - measurements
      - patients
      - warnings
    InputSpec:
      type: object
      additionalProperties: true
      description: "A way in which doses reach a state. Its formulas may use amount,\
        \ which is the dose's"
      properties:
        aliases:
          type: object
          additionalProperties:
            type: integer
            format: int32
        codes:
          type: array
          items:
            type: string
        description:
          type: string
        duration:
          type: string
          description: "The formula of the time over which a dose flows in, unless\
            \ the dose has its own duration or rate"
        fraction:
          type: string
          description: The formula of the share that arrives
        ignoredRoutes:
          type: array
          description: Coded routes by which a charted dose of the drug does not count
          items:
            type: string
        lag:
          type: string
          description: The formula of the delay
        molarMass:
          type: number
          format: double
        rate:
          type: string
          description: "The formula of the amount per time at which a dose flows in,\
            \ unless the dose has its own duration or rate"
        routes:
          type: array
          items:
            type: string
        state:
          type: string
        transit:
          $ref: "#/components/schemas/TransitSpec"
        unit:
          type: string
    JudgedRegimen:
      type: object
      additionalProperties: true
      description: "What one regimen gives the patient, against the target"
      properties:
        exposures:
          $ref: "#/components/schemas/Exposures"
        firstDose:
          type: number
          format: double
        firstDoseAt:
          type: string
          format: date-time
          description: Only for a patient with a timeZero
        firstInterval:
          $ref: "#/components/schemas/Exposures"
        high:
          type: number
          format: double
        low:
          type: number
          format: double
          description: "With high, the 90% interval for the uncertainty that comes\
            \ from a finite cohort"
        regimen:
          $ref: "#/components/schemas/RegimenSpec"
        successRate:
          type: number
          format: double
          description: The chance that the limits and the safety limits all hold
        trajectory:
          $ref: "#/components/schemas/Trajectory"
        unsafeRate:
          type: number
          format: double
          description: The chance that a safety limit is broken
      required:
      - exposures
      - firstDose
      - regimen
      - successRate
    LimitsSpec:
      type: object
      additionalProperties: true
      description: Limits on the exposure within one dosing interval
      properties:
        auc24:
          $ref: "#/components/schemas/RangeSpec"
        peak:
          $ref: "#/components/schemas/RangeSpec"
        trough:
          $ref: "#/components/schemas/RangeSpec"
    Measurement:
      type: object
      additionalProperties: true
      description: One measured value
      properties:
        censored:
          type: string
          description: "So far one of BELOW, ABOVE. The side of value on which the\
            \ reading lies"
          x-extensible-enum:
          - BELOW
          - ABOVE
        observable:
          type: string
        sd:
          type: number
          format: double
          description: "Replaces the model's error sd: in the value's unit, or of\
            \ the logarithm where the model's error is"
        time:
          type: number
          format: double
        unit:
          type: string
          description: "Converted to the model's, or refused. Left out: the model's"
        value:
          type: number
          format: double
          description: "The reading, or the limit where it is censored"
      required:
      - observable
      - time
      - value
    MeasurementAdvice:
      type: object
      additionalProperties: true
      description: What each reading would tell about a treatment's success
      properties:
        candidates:
          type: array
          description: By falling information
          items:
            $ref: "#/components/schemas/RankedReading"
        effectiveSampleSize:
          type: number
          format: double
          description: How many nodes the posterior rests on
        entropy:
          type: number
          format: double
          description: "The uncertainty about the success in bits, which no reading's\
            \ information exceeds"
        patientId:
          type: string
        population:
          type: string
        priorId:
          type: string
          format: uuid
        rate:
          $ref: "#/components/schemas/SuccessRate"
        treatment:
          type: string
        underTreatment:
          type: boolean
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - candidates
      - effectiveSampleSize
      - population
      - priorId
      - treatment
      - underTreatment
      - warnings
    MeasurementAdviceRequest:
      type: object
      additionalProperties: true
      description: "A patient, a treatment and readings that could be taken"
      properties:
        candidates:
          type: array
          items:
            $ref: "#/components/schemas/CandidateReadings"
        patient:
          $ref: "#/components/schemas/Patient"
        patientId:
          type: string
        priorId:
          type: string
          format: uuid
          description: "Left out: the active prior of the patient's diagnosis, else\
            \ the population's"
        treatment:
          type: string
          description: "A name from the model or from treatments. Left out: the only\
            \ one in treatments, else the model's only one"
        treatments:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/TreatmentSpec"
          description: Treatments beside the model's
        underTreatment:
          type: boolean
          description: "Whether the reading is taken while the treatment is given.\
            \ Left out: while it is withheld"
      required:
      - candidates
    MixtureSpec:
      type: object
      additionalProperties: true
      description: A mixture of independent normals over a group of parameters
      properties:
        components:
          type: array
          items:
            $ref: "#/components/schemas/ComponentSpec"
        parameters:
          type: array
          items:
            type: string
        sd:
          type: array
          description: For each component without its own
          items:
            type: number
            format: double
    ModelSpec:
      type: object
      additionalProperties: true
      description: "A mechanistic model. A formula is written as text, or in a request\
        \ also as a number"
      properties:
        constants:
          type: object
          additionalProperties:
            type: string
          description: "Numbers, or formulas in other constants"
        correlations:
          type: array
          description: Among normal and log-normal priors
          items:
            $ref: "#/components/schemas/CorrelationSpec"
        covariates:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/CovariateSpec"
          description: What is known of a patient
        definitions:
          type: object
          additionalProperties:
            type: string
          description: "Named formulas, in any order"
        description:
          type: string
        events:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/EventSpec"
        id:
          type: string
          description: "Up to 64 letters, digits, '.', '_' and '-'"
        inputs:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/InputSpec"
        mixtures:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/MixtureSpec"
          description: Joint priors over groups of parameters
        observables:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ObservableSpec"
        parameters:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ParameterSpec"
          description: What differs between patients
        published:
          $ref: "#/components/schemas/PublishedSpec"
        states:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/StateSpec"
        targets:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/TargetSpec"
          description: "Exposures to aim at, by name"
        timeUnit:
          type: string
          description: "The unit of every time, such as h"
        timeZeroCodes:
          type: array
          description: Codes of FHIR Observations whose value is a patient's time
            0
          items:
            type: string
        tolerance:
          type: number
          format: double
          description: "The integrator's relative tolerance. Left out: 1e-7"
        treatments:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/TreatmentSpec"
        warnings:
          type: array
          description: Where the model departs from the SBML file that it was translated
            from
          items:
            $ref: "#/components/schemas/ModelWarning"
    ModelSummary:
      type: object
      additionalProperties: true
      description: A model in a list
      properties:
        bundled:
          type: boolean
        createdAt:
          type: string
          format: date-time
        description:
          type: string
        digest:
          type: string
          description: Tells one model's content from another's
        id:
          type: string
        publication:
          type: string
          description: Where the values of a bundled model were published
      required:
      - bundled
      - createdAt
      - digest
      - id
    ModelWarning:
      type: object
      additionalProperties: true
      description: A way in which a model departs from its SBML file
      properties:
        code:
          type: string
          description: "For programs, such as EVENTS_DROPPED"
        message:
          type: string
          description: For people
      required:
      - code
      - message
    NewApiKey:
      type: object
      additionalProperties: true
      description: What a key is to open
      example:
        name: ward 3
        role: clinic
        populations:
        - springs
      properties:
        name:
          type: string
          description: "Who or what uses the key, for the audit trail"
        populations:
          type: array
          description: "Left out: all populations, also those made later"
          items:
            type: string
            description: "Left out: all populations, also those made later"
        role:
          type: string
          description: "So far one of viewer, clinic, admin"
          x-extensible-enum:
          - viewer
          - clinic
          - admin
      required:
      - name
      - role
    NewDecision:
      type: object
      additionalProperties: true
      description: A regimen to record as chosen
      properties:
        note:
          type: string
          description: "Up to 2,000 characters"
        regimen:
          $ref: "#/components/schemas/RegimenSpec"
      required:
      - regimen
    NewDose:
      type: object
      additionalProperties: true
      description: "A Dose to add to a record, with either time or at"
      properties:
        adds:
          type: boolean
        amount:
          type: number
          format: double
        at:
          type: string
          format: date-time
          description: "The clock time. It becomes the timeZero of an empty record,\
            \ where the model rests until it is dosed"
        count:
          type: integer
          format: int32
        duration:
          type: number
          format: double
        input:
          type: string
        interval:
          type: number
          format: double
        rate:
          type: number
          format: double
        steadyState:
          type: boolean
        time:
          type: number
          format: double
          description: "In the model's unit, from the patient's timeZero"
        unit:
          type: string
      required:
      - amount
      - input
    NewMeasurement:
      type: object
      additionalProperties: true
      description: "A Measurement to add to a record, with either time or at"
      properties:
        at:
          type: string
          format: date-time
          description: The clock time
        censored:
          type: string
          description: "So far one of BELOW, ABOVE"
          x-extensible-enum:
          - BELOW
          - ABOVE
        observable:
          type: string
        sd:
          type: number
          format: double
        time:
          type: number
          format: double
          description: "In the model's unit, from the patient's timeZero"
        unit:
          type: string
        value:
          type: number
          format: double
      required:
      - observable
      - value
    NewPopulation:
      type: object
      additionalProperties: true
      description: A population to create
      properties:
        fhirBase:
          type: string
          description: "The FHIR server whose patient ids these are. It is compared,\
            \ and never called. Until it is set: the first one whose records are stored"
        id:
          type: string
          description: "Up to 64 letters, digits, '.', '_' and '-'"
        model:
          type: string
          description: The id of a stored model
        timeZone:
          type: string
          description: "Where dates and times without an offset are read, such as\
            \ Europe/Berlin. Until it is set: UTC"
      required:
      - id
      - model
    NextValueError:
      type: object
      additionalProperties: true
      description: Forecasts of each patient's last value from all earlier ones
      properties:
        bias:
          type: number
          format: double
          description: The mean of predicted minus observed
        coverage90:
          type: number
          format: double
        rootMeanSquareError:
          type: number
          format: double
        values:
          type: integer
          format: int32
      required:
      - bias
      - coverage90
      - rootMeanSquareError
      - values
    NodeSettings:
      type: object
      additionalProperties: true
      description: The parameter values on which priors put their weights
      properties:
        count:
          type: integer
          format: int32
        steps:
          type: integer
          format: int32
          description: The steps of each Markov chain. Giving them implies POSTERIOR_SAMPLES
        strategy:
          type: string
          description: "So far one of GRID, SOBOL, ADAPTIVE, POSTERIOR_SAMPLES"
          x-extensible-enum:
          - GRID
          - SOBOL
          - ADAPTIVE
          - POSTERIOR_SAMPLES
    NormalFit:
      type: object
      additionalProperties: true
      description: How the NORMAL prior is fitted
      properties:
        covariance:
          type: string
          description: "So far one of FULL, DIAGONAL. Left out: FULL"
          x-extensible-enum:
          - FULL
          - DIAGONAL
        shrinkage:
          type: number
          format: double
          description: "The pull towards the model's own prior, in patients. Left\
            \ out: 1"
    NormalReport:
      type: object
      additionalProperties: true
      description: A normal population as a table of estimates
      properties:
        correlations:
          type: array
          items:
            $ref: "#/components/schemas/Correlation"
        effects:
          type: array
          items:
            $ref: "#/components/schemas/EffectSize"
        parameters:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ParameterSpread"
      required:
      - correlations
      - effects
      - parameters
    NpdePoint:
      type: object
      additionalProperties: true
      description: One value's npde
      properties:
        npde:
          type: number
          format: double
        time:
          type: number
          format: double
      required:
      - npde
      - time
    ObservableChecks:
      type: object
      additionalProperties: true
      description: The checks of one observable
      properties:
        nextValue:
          $ref: "#/components/schemas/NextValueError"
        npde:
          type: array
          description: Normalised prediction distribution errors
          items:
            $ref: "#/components/schemas/NpdePoint"
        npdeMean:
          type: number
          format: double
        npdeVariance:
          type: number
          format: double
        predictiveCheck:
          type: array
          description: The prediction-corrected visual predictive check
          items:
            $ref: "#/components/schemas/PredictiveBin"
      required:
      - npde
      - npdeMean
      - npdeVariance
      - predictiveCheck
    ObservableError:
      type: object
      additionalProperties: true
      description: How an observable's readings err. The three parts of the sd add
        as variances
      properties:
        additive:
          type: number
          format: double
          description: A constant
        cohortDeparture:
          $ref: "#/components/schemas/CohortDeparture"
        departure:
          $ref: "#/components/schemas/Departure"
        factor:
          type: number
          format: double
          description: Times the model's sd
        proportional:
          type: number
          format: double
          description: Times the prediction
        wild:
          type: number
          format: double
          description: The share of faulty values
      required:
      - additive
      - factor
      - proportional
    ObservableFit:
      type: object
      additionalProperties: true
      description: How well one observable is predicted
      properties:
        bias:
          type: number
          format: double
          description: The mean of predicted minus observed
        coverage90:
          type: number
          format: double
        rootMeanSquareError:
          type: number
          format: double
        values:
          type: integer
          format: int32
      required:
      - bias
      - coverage90
      - rootMeanSquareError
      - values
    ObservableSpec:
      type: object
      additionalProperties: true
      description: Something that can be measured
      properties:
        aliases:
          type: object
          additionalProperties:
            type: integer
            format: int32
        codes:
          type: array
          description: "Each as system|code, or a LOINC code alone"
          items:
            type: string
        description:
          type: string
        error:
          $ref: "#/components/schemas/ErrorSpec"
        molarMass:
          type: number
          format: double
        unit:
          type: string
        value:
          type: string
          description: Its formula
    PageOfApiKey:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ApiKey"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfAuditEvent:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/AuditEvent"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfEstimation:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Estimation"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfModelSummary:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ModelSummary"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfPatientChains:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PatientChains"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfPatientSummary:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PatientSummary"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfPopulation:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Population"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfPredictionSummary:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PredictionSummary"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    PageOfPrior:
      type: object
      additionalProperties: true
      description: One page of a list; total counts the items of all pages
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Prior"
        page:
          type: integer
          format: int32
        size:
          type: integer
          format: int32
        total:
          type: integer
          format: int64
      required:
      - items
      - page
      - size
      - total
    ParameterChange:
      type: object
      additionalProperties: true
      description: A parameter under the active prior and under the new one
      properties:
        activeMean:
          type: number
          format: double
        activeSd:
          type: number
          format: double
        mean:
          type: number
          format: double
        sd:
          type: number
          format: double
      required:
      - activeMean
      - activeSd
      - mean
      - sd
    ParameterPair:
      type: object
      additionalProperties: true
      description: The correlation of two parameters' posterior means between patients
      properties:
        between:
          type: array
          items:
            type: string
        value:
          type: number
          format: double
      required:
      - between
      - value
    ParameterSpec:
      type: object
      additionalProperties: true
      description: "A parameter of a model. Without a prior it is not estimated, and\
        \ stays at its nominal"
      properties:
        description:
          type: string
        nominal:
          type: number
          format: double
          description: "Its value where a simulation gives none. Left out: the prior's\
            \ median"
        prior:
          $ref: "#/components/schemas/PriorSpec"
        unit:
          type: string
    ParameterSpread:
      type: object
      additionalProperties: true
      description: One parameter in the population
      properties:
        scale:
          type: string
          description: "So far one of LINEAR, LOG"
          x-extensible-enum:
          - LINEAR
          - LOG
        typical:
          $ref: "#/components/schemas/Estimate"
        variance:
          $ref: "#/components/schemas/Estimate"
      required:
      - scale
      - typical
      - variance
    ParameterSummary:
      type: object
      additionalProperties: true
      description: "A distribution's mean, sd, and 5th, 50th and 95th percentiles"
      properties:
        mean:
          type: number
          format: double
        p05:
          type: number
          format: double
        p50:
          type: number
          format: double
        p95:
          type: number
          format: double
        sd:
          type: number
          format: double
      required:
      - mean
      - p05
      - p50
      - p95
      - sd
    PartRefit:
      type: object
      additionalProperties: true
      description: A part as it comes out for a resampled cohort
      properties:
        covariance:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
        move:
          type: array
          description: Of all the means
          items:
            type: number
            format: double
        slopes:
          type: array
          description: One for each effect
          items:
            type: number
            format: double
        weights:
          type: array
          items:
            type: number
            format: double
      required:
      - move
      - slopes
      - weights
    Patient:
      type: object
      additionalProperties: true
      description: A patient's whole record. Times are in the model's unit
      properties:
        covariateChanges:
          type: array
          description: Values that change over time
          items:
            $ref: "#/components/schemas/CovariateChange"
        covariates:
          type: object
          additionalProperties:
            type: number
            format: double
        diagnosis:
          type: string
        doses:
          type: array
          items:
            $ref: "#/components/schemas/Dose"
        measurements:
          type: array
          items:
            $ref: "#/components/schemas/Measurement"
        resets:
          type: array
          description: "Times at which the states return to their initial values,\
            \ after the measurements and before the doses of that time"
          items:
            type: number
            format: double
            description: "Times at which the states return to their initial values,\
              \ after the measurements and before the doses of that time"
        timeZero:
          type: string
          format: date-time
          description: "The moment of time 0, which only dated records need"
    PatientChains:
      type: object
      additionalProperties: true
      description: One patient's Markov chains
      properties:
        diagnostics:
          $ref: "#/components/schemas/ChainDiagnostics"
        origin:
          type: string
          description: "So far one of REUSED, CONTINUED, FRESH. Whether an earlier\
            \ estimation's chains were used"
          x-extensible-enum:
          - REUSED
          - CONTINUED
          - FRESH
        patientId:
          type: string
      required:
      - diagnostics
      - origin
      - patientId
    PatientSummary:
      type: object
      additionalProperties: true
      description: A patient in a list
      properties:
        diagnosis:
          type: string
        doses:
          type: integer
          format: int32
          description: How many
        id:
          type: string
        measurements:
          type: integer
          format: int32
          description: How many
      required:
      - doses
      - id
      - measurements
    PercentileCheck:
      type: object
      additionalProperties: true
      description: "A percentile of the measured values, and where that of 90% of\
        \ simulated cohorts lies"
      properties:
        high:
          type: number
          format: double
        low:
          type: number
          format: double
        observed:
          type: number
          format: double
      required:
      - high
      - low
      - observed
    PooledDraws:
      type: object
      additionalProperties: true
      description: "The nodes that were drawn from one patient's posterior, who is\
        \ known by a digest of their first measurements"
      properties:
        digest:
          type: integer
          format: int32
        from:
          type: integer
          format: int32
        measurements:
          type: integer
          format: int32
        to:
          type: integer
          format: int32
      required:
      - digest
      - from
      - measurements
      - to
    Population:
      type: object
      additionalProperties: true
      description: A cohort and its model
      properties:
        createdAt:
          type: string
          format: date-time
        fhirBase:
          type: string
        id:
          type: string
        model:
          type: string
        patients:
          type: integer
          format: int64
          description: How many it has
        timeZone:
          type: string
      required:
      - createdAt
      - id
      - model
      - patients
    PopulationSettings:
      type: object
      additionalProperties: true
      description: How a population's dated records are read
      properties:
        fhirBase:
          type: string
          description: "The FHIR server whose patient ids these are. It is compared,\
            \ and never called. Until it is set: the first one whose records are stored"
        timeZone:
          type: string
          description: "Where dates and times without an offset are read, such as\
            \ Europe/Berlin. Until it is set: UTC"
    Prediction:
      type: object
      additionalProperties: true
      description: One patient's posterior and success rates
      properties:
        alternatives:
          type: array
          items:
            $ref: "#/components/schemas/JudgedRegimen"
        createdAt:
          type: string
          format: date-time
        current:
          $ref: "#/components/schemas/JudgedRegimen"
        decision:
          $ref: "#/components/schemas/Decision"
        effectiveSampleSize:
          type: number
          format: double
          description: How many nodes the posterior rests on
        id:
          type: string
          format: uuid
        input:
          $ref: "#/components/schemas/PredictionRequest"
        logEvidence:
          type: number
          format: double
          description: The log-likelihood of the patient's measurements under the
            prior
        parameters:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ParameterSummary"
          description: The posterior of each
        patientId:
          type: string
        population:
          type: string
        priorId:
          type: string
          format: uuid
        target:
          $ref: "#/components/schemas/AppliedTarget"
        trajectories:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/Trajectory"
        treatments:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/SuccessRate"
        values:
          type: array
          description: Only where the prior's error has wild values
          items:
            $ref: "#/components/schemas/ValueCheck"
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - createdAt
      - effectiveSampleSize
      - id
      - input
      - logEvidence
      - parameters
      - population
      - priorId
      - trajectories
      - treatments
      - warnings
    PredictionRequest:
      type: object
      additionalProperties: true
      description: Names a stored patient or carries one
      example:
        patientId: s001
        times:
        - 1
        - 2
      properties:
        alternatives:
          type: array
          description: Up to 20 regimens to judge against the target
          items:
            $ref: "#/components/schemas/RegimenSpec"
        decision:
          $ref: "#/components/schemas/NewDecision"
        limits:
          $ref: "#/components/schemas/LimitsSpec"
        patient:
          $ref: "#/components/schemas/Patient"
        patientId:
          type: string
        priorId:
          type: string
          format: uuid
          description: "Left out: the active prior of the patient's diagnosis, else\
            \ the population's"
        safetyLimits:
          $ref: "#/components/schemas/LimitsSpec"
        start:
          type: number
          format: double
          description: "When the regimens start. Left out: at the next dose"
        startAt:
          type: string
          format: date-time
          description: "In place of start, for a patient with a timeZero"
        target:
          type: string
          description: "One of the model's targets, against which the current regimen\
            \ and the alternatives are judged"
        times:
          type: array
          description: "The times of the trajectories. Left out: no trajectories"
          items:
            type: number
            format: double
            description: "The times of the trajectories. Left out: no trajectories"
        treatments:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/TreatmentSpec"
          description: Treatments to judge beside the model's
    PredictionSummary:
      type: object
      additionalProperties: true
      description: A prediction in a list
      properties:
        chosenByName:
          type: string
          description: Only where it records a decision
        createdAt:
          type: string
          format: date-time
        id:
          type: string
          format: uuid
        patientId:
          type: string
        priorId:
          type: string
          format: uuid
      required:
      - createdAt
      - id
      - priorId
    PredictiveBin:
      type: object
      additionalProperties: true
      description: The corrected values around one time
      properties:
        p05:
          $ref: "#/components/schemas/PercentileCheck"
        p50:
          $ref: "#/components/schemas/PercentileCheck"
        p95:
          $ref: "#/components/schemas/PercentileCheck"
        time:
          type: number
          format: double
        values:
          type: integer
          format: int32
      required:
      - p05
      - p50
      - p95
      - time
      - values
    Prior:
      type: object
      additionalProperties: true
      description: A prior's summary and provenance
      properties:
        bandwidth:
          type: object
          additionalProperties:
            type: number
            format: double
        createdAt:
          type: string
          format: date-time
        diagnosis:
          type: string
          description: Left out for a prior of the whole population
        error:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ObservableError"
          description: The learned size of each observable's error
        errorScale:
          type: number
          format: double
          description: The factor on the model's error sd
        estimationId:
          type: string
          format: uuid
        failedNodes:
          type: integer
          format: int32
          description: How many nodes failed in some patient's simulation
        gamma:
          type: number
          format: double
        heldOutBehindBest:
          type: number
          format: double
          description: How far below the best held-out log-likelihood of its estimation
            and diagnosis
        heldOutBehindBestStandardError:
          type: number
          format: double
        heldOutLogLikelihood:
          type: number
          format: double
          description: "The same sum, with each patient scored by a prior fitted without\
            \ them"
        heldOutStandardError:
          type: number
          format: double
        id:
          type: string
          format: uuid
        information:
          type: number
          format: double
          description: "The mutual information of parameters and measurements, in\
            \ nats"
        iterations:
          type: integer
          format: int32
        kernel:
          type: number
          format: double
          description: The width of the smooth components
        logLikelihood:
          type: number
          format: double
          description: "A sum over the patients with measurements, with all constants"
        method:
          type: string
          description: "An estimation's method, or IMPORTED"
        nodeCount:
          type: integer
          format: int32
        nodeStrategy:
          type: string
          description: "So far one of GRID, SOBOL, ADAPTIVE, POSTERIOR_SAMPLES"
          x-extensible-enum:
          - GRID
          - SOBOL
          - ADAPTIVE
          - POSTERIOR_SAMPLES
        normal:
          $ref: "#/components/schemas/NormalReport"
        optimalityGap:
          type: number
          format: double
          description: "Bounds the shortfall of the method's objective, per patient"
        parameters:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ParameterSummary"
        parts:
          type: array
          description: A blend's priors with their weights
          items:
            $ref: "#/components/schemas/BlendPart"
        patients:
          type: integer
          format: int32
          description: The patients with measurements that the log-likelihoods sum
            over
        population:
          type: string
        provenance:
          $ref: "#/components/schemas/Provenance"
        published:
          $ref: "#/components/schemas/PublishedSpec"
        recommended:
          type: boolean
          description: "Whether its estimation recommends it for its diagnosis, or\
            \ for the population"
        smooth:
          type: boolean
          description: True for a prior with a density. Its nodes are samples
        stop:
          type: string
          description: "So far one of CONVERGED, OUT_OF_BUDGET, FIXED_STEPS"
          x-extensible-enum:
          - CONVERGED
          - OUT_OF_BUDGET
          - FIXED_STEPS
        temperature:
          type: number
          format: double
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - createdAt
      - errorScale
      - id
      - method
      - nodeCount
      - parameters
      - patients
      - population
      - provenance
      - recommended
      - temperature
      - warnings
    PriorChecks:
      type: object
      additionalProperties: true
      description: How a prior describes up to 100 held-out patients
      properties:
        correlations:
          type: array
          description: The strongest
          items:
            $ref: "#/components/schemas/ParameterPair"
        covariates:
          type: array
          items:
            $ref: "#/components/schemas/CovariateTrend"
        observables:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ObservableChecks"
        shrinkage:
          type: object
          additionalProperties:
            type: number
            format: double
          description: "For each parameter, 1 less the sd of the posterior means over\
            \ that of the prior"
      required:
      - correlations
      - covariates
      - observables
      - shrinkage
    PriorChoice:
      type: object
      additionalProperties: true
      description: One of the population's priors
      properties:
        priorId:
          type: string
          format: uuid
      required:
      - priorId
    PriorComparison:
      type: object
      additionalProperties: true
      description: How the recommended prior differs from the active one
      properties:
        activeLogLikelihood:
          type: number
          format: double
        logLikelihood:
          type: number
          format: double
        parameters:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ParameterChange"
        patients:
          type: integer
          format: int32
        treatments:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/RateChange"
      required:
      - logLikelihood
      - parameters
      - patients
      - treatments
    PriorDensity:
      type: object
      additionalProperties: true
      description: "A mixture of normals over the parameters' scores, the standard\
        \ normal values at their quantiles in the model's prior"
      properties:
        landmarks:
          type: array
          description: "The parameters at the scores -2, 0 and 2"
          items:
            type: array
            items:
              type: number
              format: double
        parts:
          type: array
          items:
            $ref: "#/components/schemas/DensityPart"
      required:
      - landmarks
      - parts
    PriorNodes:
      type: object
      additionalProperties: true
      description: "A prior as weights on points, with what else its predictions depend\
        \ on"
      properties:
        caveats:
          type: array
          description: Warnings that every prediction repeats
          items:
            $ref: "#/components/schemas/Warning"
        density:
          $ref: "#/components/schemas/PriorDensity"
        error:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ObservableError"
          description: The learned size of each observable's error
        errorScale:
          type: number
          format: double
          description: "The factor on every error sd. Left out: 1"
        nodes:
          type: array
          description: A row for each point
          items:
            type: array
            items:
              type: number
              format: double
        parameters:
          type: array
          description: The names of the columns
          items:
            type: string
        patients:
          type: integer
          format: int32
          description: The size of the cohort that the refits resample
        pooled:
          type: array
          items:
            $ref: "#/components/schemas/PooledDraws"
        refits:
          type: array
          description: The weights for each resampled cohort. Intervals come from
            them
          items:
            type: array
            items:
              type: number
              format: double
        temperature:
          type: number
          format: double
          description: "Left out: 1"
        weights:
          type: array
          description: One for each node
          items:
            type: number
            format: double
      required:
      - nodes
      - parameters
      - weights
    PriorSpec:
      type: object
      additionalProperties: true
      description: What is believed of a parameter before any data
      properties:
        distribution:
          type: string
          description: "uniform, log-uniform, normal, log-normal or mixture"
        group:
          type: string
          description: The name of a mixture
        logSd:
          type: number
          format: double
          description: The sd of the natural logarithm
        max:
          type: number
          format: double
        mean:
          type: number
          format: double
        median:
          type: number
          format: double
        min:
          type: number
          format: double
        sd:
          type: number
          format: double
    Problem:
      type: object
      additionalProperties: true
      description: "An error, as in RFC 9457"
      properties:
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: "#/components/schemas/ProblemEntry"
        status:
          type: integer
          format: int32
        title:
          type: string
        type:
          type: string
      required:
      - detail
      - errors
      - status
      - title
      - type
    ProblemEntry:
      type: object
      additionalProperties: true
      description: One mistake
      properties:
        location:
          type: string
          description: "A field, a header, or a row and column. Empty for the request\
            \ as a whole"
        message:
          type: string
      required:
      - location
      - message
    Provenance:
      type: object
      additionalProperties: true
      description: What a prior was made from
      properties:
        dataDigest:
          type: string
          description: Equal for equal patient records
        measurements:
          type: integer
          format: int32
        model:
          type: string
        modelDigest:
          type: string
        patients:
          type: integer
          format: int32
        seed:
          type: integer
          format: int64
        settings:
          $ref: "#/components/schemas/EstimationRequest"
      required:
      - dataDigest
      - measurements
      - model
      - modelDigest
      - patients
    PublishedSpec:
      type: object
      additionalProperties: true
      description: "The model's prior is a fitted population's, and serves from the\
        \ start"
      properties:
        patients:
          type: integer
          format: int32
          description: How many it was fitted to
        source:
          type: string
    Quantities:
      type: object
      additionalProperties: true
      description: "How well chains have mixed, over a group of quantities. What cannot\
        \ be computed is left out"
      properties:
        medianEffectiveSampleSize:
          type: number
          format: double
        medianRHat:
          type: number
          format: double
        rafteryLewisSteps:
          type: number
          format: double
        smallestEffectiveSampleSize:
          type: number
          format: double
        worstRHat:
          type: number
          format: double
      required:
      - medianEffectiveSampleSize
      - smallestEffectiveSampleSize
    Range:
      type: object
      additionalProperties: true
      description: "Evenly spaced values, up to and including to"
      properties:
        from:
          type: number
          format: double
        step:
          type: number
          format: double
        to:
          type: number
          format: double
      required:
      - from
      - step
      - to
    RangeSpec:
      type: object
      additionalProperties: true
      description: The values from min to max. An end that is left out is open
      properties:
        max:
          type: number
          format: double
        min:
          type: number
          format: double
    RankedReading:
      type: object
      additionalProperties: true
      description: One reading that could be taken
      properties:
        censoredRate:
          type: number
          format: double
          description: The chance that it lies beyond its limits
        effectiveSampleSize:
          type: number
          format: double
          description: How many nodes the posterior is expected to rest on after it
        information:
          type: number
          format: double
          description: "Its mutual information with the success, in bits"
        median:
          type: number
          format: double
          description: "Of the observable at that time, without the error"
        observable:
          type: string
        time:
          type: number
          format: double
      required:
      - censoredRate
      - effectiveSampleSize
      - information
      - median
      - observable
      - time
    RateChange:
      type: object
      additionalProperties: true
      description: "The new success rates minus the active ones, over patients"
      properties:
        largestAbsoluteChange:
          type: number
          format: double
        meanAbsoluteChange:
          type: number
          format: double
        meanChange:
          type: number
          format: double
      required:
      - largestAbsoluteChange
      - meanAbsoluteChange
      - meanChange
    Regimen:
      type: object
      additionalProperties: true
      description: "One regimen and its chances, from 0 to 1"
      properties:
        amount:
          type: number
          format: double
        count:
          type: integer
          format: int32
        exposures:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ConditionExposure"
          description: "What its conditions measure, under the text of each measure"
        high:
          type: number
          format: double
        interval:
          type: number
          format: double
        low:
          type: number
          format: double
          description: "With high, the 90% interval, as in a prediction"
        successRate:
          type: number
          format: double
          description: The chance that it works and keeps the safety limit
        treatment:
          $ref: "#/components/schemas/TreatmentSpec"
        unsafeHigh:
          type: number
          format: double
        unsafeLow:
          type: number
          format: double
          description: "With unsafeHigh, the 90% interval of unsafeRate"
        unsafeRate:
          type: number
          format: double
          description: The chance that it breaks the safety limit
      required:
      - amount
      - count
      - exposures
      - successRate
      - treatment
    RegimenSearchRequest:
      type: object
      additionalProperties: true
      description: "A patient, regimens to try, and what counts as success. Formulas\
        \ may use firstDose, lastDose, doseInterval and courseEnd"
      properties:
        amountRange:
          $ref: "#/components/schemas/Range"
        amounts:
          type: array
          description: In the input's unit. Give these or amountRange
          items:
            type: number
            format: double
        continuous:
          type: boolean
          description: Makes each dose an infusion that lasts its whole interval
        count:
          type: integer
          format: int32
          description: The number of doses. Give this or courseLength
        courseLength:
          type: number
          format: double
          description: Doses are given while less than this time has passed since
            start
        duration:
          type: number
          format: double
          description: Makes each dose an infusion
        input:
          type: string
          description: "Left out: the model's only one"
        intervalRange:
          $ref: "#/components/schemas/Range"
        intervals:
          type: array
          description: "Give these or intervalRange, unless count is 1"
          items:
            type: number
            format: double
        limits:
          $ref: "#/components/schemas/LimitsSpec"
        loadingDose:
          type: number
          format: double
          description: "With a target, takes the place of each regimen's first dose"
        patient:
          $ref: "#/components/schemas/Patient"
        patientId:
          type: string
        pause:
          type: number
          format: double
          description: "With a target, puts each regimen's first dose off by this\
            \ long"
        priorId:
          type: string
          format: uuid
          description: "Left out: the active prior of the patient's diagnosis, else\
            \ the population's"
        rate:
          type: number
          format: double
          description: Makes each dose an infusion of this amount per time
        safety:
          type: string
          description: "A second condition that must hold too, and whose failure is\
            \ reported apart"
        safetyLimits:
          $ref: "#/components/schemas/LimitsSpec"
        set:
          type: object
          additionalProperties:
            type: string
          description: "Other formulas for constants and definitions, from time 0\
            \ on"
        start:
          type: number
          format: double
          description: "The time of the first dose. Left out with a target: the next\
            \ dose"
        startAt:
          type: string
          format: date-time
          description: "With a target, in place of start, for a patient with a timeZero"
        success:
          type: string
          description: "A condition on at, peak, trough, auc and timeAbove"
        target:
          type: string
          description: "One of the model's targets, in place of success, safety, count\
            \ and courseLength. It has usual amounts and intervals"
        wantedRate:
          type: number
          format: double
          description: "The success rate that the smallest regimen must reach. Left\
            \ out: 0.9"
    RegimenSearchResult:
      type: object
      additionalProperties: true
      description: Regimens for one patient
      properties:
        alternatives:
          type: array
          description: "The regimens of a search by target, by falling success rate"
          items:
            $ref: "#/components/schemas/JudgedRegimen"
        current:
          $ref: "#/components/schemas/JudgedRegimen"
        effectiveSampleSize:
          type: number
          format: double
          description: How many nodes the posterior rests on
        patientId:
          type: string
        population:
          type: string
        priorId:
          type: string
          format: uuid
        reached:
          type: boolean
          description: "Whether any regimen reaches wantedRate. In a search by target,\
            \ whether the recommended one does"
        recommended:
          $ref: "#/components/schemas/JudgedRegimen"
        regimens:
          type: array
          description: By falling success rate. Empty in a search by target
          items:
            $ref: "#/components/schemas/Regimen"
        smallest:
          $ref: "#/components/schemas/Regimen"
        target:
          $ref: "#/components/schemas/AppliedTarget"
        wantedRate:
          type: number
          format: double
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - effectiveSampleSize
      - population
      - priorId
      - reached
      - regimens
      - wantedRate
      - warnings
    RegimenSpec:
      type: object
      additionalProperties: true
      description: "An amount at every interval, without an end"
      properties:
        amount:
          type: number
          format: double
        duration:
          type: number
          format: double
          description: "Of each infusion, and 0 for a bolus. Left out: the target's"
        interval:
          type: number
          format: double
        loadingDose:
          type: number
          format: double
          description: Takes the place of the first dose
        loadingDuration:
          type: number
          format: double
          description: "Left out: the target's, else that of the other doses"
        pause:
          type: number
          format: double
          description: Puts the first dose off by this long
      required:
      - amount
      - interval
    SimulatedDose:
      type: object
      additionalProperties: true
      description: A simulation's dose in the input's unit
      properties:
        adds:
          type: boolean
          description: "With steadyState, the endless series comes on top of the other\
            \ doses"
        amount:
          type: number
          format: double
        count:
          type: integer
          format: int32
          description: "How many such doses, one interval apart"
        duration:
          type: number
          format: double
          description: Makes it an infusion
        input:
          type: string
        interval:
          type: number
          format: double
        rate:
          type: number
          format: double
          description: "Makes it an infusion of this amount per time, which the input's\
            \ fraction shortens"
        steadyState:
          type: boolean
          description: "The first dose follows endlessly many like it, in place of\
            \ all that came before"
        time:
          type: number
          format: double
      required:
      - amount
      - input
      - time
    SimulationRequest:
      type: object
      additionalProperties: true
      description: One run of a model
      example:
        parameters:
          K: 30
        times:
        - 0
        - 1
        treatment: pulses
      properties:
        covariateChanges:
          type: array
          items:
            $ref: "#/components/schemas/CovariateChange"
        covariates:
          type: object
          additionalProperties:
            type: number
            format: double
        doses:
          type: array
          items:
            $ref: "#/components/schemas/SimulatedDose"
        parameters:
          type: object
          additionalProperties:
            type: number
            format: double
            description: Those left out take their nominal values
          description: Those left out take their nominal values
        resets:
          type: array
          description: Times at which the states return to their initial values
          items:
            type: number
            format: double
        times:
          type: array
          items:
            type: number
            format: double
        treatment:
          type: string
          description: The name of one of the model's treatments
    SimulationResult:
      type: object
      additionalProperties: true
      description: What a model gives for one set of parameters
      properties:
        measures:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "The peaks, areas and other terms of the success condition"
          description: "The peaks, areas and other terms of the success condition"
        observables:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
              format: double
          description: Each one's values at the times
        success:
          type: boolean
          description: "Whether the treatment succeeds, where one was named"
        times:
          type: array
          items:
            type: number
            format: double
        warnings:
          type: array
          items:
            $ref: "#/components/schemas/Warning"
      required:
      - measures
      - observables
      - times
    Smoothing:
      type: object
      additionalProperties: true
      description: Whether the paper's methods weigh smooth components or nodes
      properties:
        enabled:
          type: boolean
          description: "Left out: smooth, unless the request names one of those methods,\
            \ nodes or iterations"
        kernel:
          type: number
          format: double
          description: "The share of the population's variance that a component has\
            \ where the data are sharpest. Left out: by cross-validation"
    StateSpec:
      type: object
      additionalProperties: true
      description: A differential equation
      properties:
        description:
          type: string
        initial:
          type: string
        rate:
          type: string
          description: The formula of its derivative
        scale:
          type: number
          format: double
          description: The size below which the tolerance is absolute
        unit:
          type: string
    SuccessRate:
      type: object
      additionalProperties: true
      description: "A treatment's chance of success, from 0 to 1"
      properties:
        exposures:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ConditionExposure"
          description: "What the treatment's condition measures, under the text of\
            \ each measure"
        high:
          type: number
          format: double
        low:
          type: number
          format: double
          description: "With high, a 90% interval for the uncertainty that comes from\
            \ a finite cohort. Imported priors have none"
        monteCarloError:
          type: number
          format: double
          description: About the most that sampling adds to the standard error. Only
            smooth priors have one
        priorRate:
          type: number
          format: double
          description: Before they are seen
        successRate:
          type: number
          format: double
          description: Given this patient's measurements
      required:
      - priorRate
      - successRate
    TargetSpec:
      type: object
      additionalProperties: true
      description: "An exposure to aim at, and the regimens that are usually tried\
        \ for it"
      properties:
        after:
          type: number
          format: double
          description: "Judge the first dosing interval that begins this long after\
            \ a regimen's first dose. Left out: its steady state"
        amounts:
          type: array
          items:
            type: number
            format: double
        amountsPer:
          type: string
          description: "A covariate, such as the weight, by which the amounts are\
            \ multiplied"
        description:
          type: string
        duration:
          type: number
          format: double
          description: Of each infusion
        input:
          type: string
          description: "Left out: the model's only one"
        intervals:
          type: array
          description: In order of preference
          items:
            type: number
            format: double
        limits:
          $ref: "#/components/schemas/LimitsSpec"
        observable:
          type: string
          description: "Left out: the model's only one"
        rate:
          type: number
          format: double
          description: "In place of duration, the amount that is infused per time"
        safetyLimits:
          $ref: "#/components/schemas/LimitsSpec"
    Trajectory:
      type: object
      additionalProperties: true
      description: An observable under the patient's own doses
      properties:
        mean:
          type: array
          items:
            type: number
            format: double
        measuredMean:
          type: array
          items:
            type: number
            format: double
        measuredP05:
          type: array
          description: Includes the measurement error
          items:
            type: number
            format: double
        measuredP95:
          type: array
          description: Includes the measurement error
          items:
            type: number
            format: double
        p05:
          type: array
          items:
            type: number
            format: double
        p50:
          type: array
          items:
            type: number
            format: double
        p95:
          type: array
          items:
            type: number
            format: double
        times:
          type: array
          items:
            type: number
            format: double
      required:
      - mean
      - p05
      - p50
      - p95
      - times
    TransitSpec:
      type: object
      additionalProperties: true
      description: A chain of compartments that doses pass
      properties:
        compartments:
          type: string
          description: "The formula of their number, which need not be whole"
        meanTime:
          type: string
          description: The formula of the mean time of the passage
    TreatmentSpec:
      type: object
      additionalProperties: true
      description: Doses and changes whose success is to be judged
      properties:
        description:
          type: string
        doses:
          type: array
          description: Added to the patient's own
          items:
            $ref: "#/components/schemas/DoseSpec"
        set:
          type: object
          additionalProperties:
            type: string
          description: "Other formulas for constants and definitions, from time 0\
            \ on"
        success:
          type: string
          description: "A condition on at, peak, trough, auc and timeAbove"
    ValidationPoint:
      type: object
      additionalProperties: true
      description: "A held-out value and its prediction, whose band includes the measurement\
        \ error"
      properties:
        observable:
          type: string
        observed:
          type: number
          format: double
        p05:
          type: number
          format: double
        p95:
          type: number
          format: double
        predicted:
          type: number
          format: double
        time:
          type: number
          format: double
      required:
      - observable
      - observed
      - p05
      - p95
      - predicted
      - time
    ValidationReport:
      type: object
      additionalProperties: true
      description: How well a prior predicts held-out patients
      properties:
        checks:
          $ref: "#/components/schemas/PriorChecks"
        coverage50:
          type: number
          format: double
        coverage90:
          type: number
          format: double
          description: The share of values inside their central 90% interval
        coverage95:
          type: number
          format: double
        observables:
          type: object
          additionalProperties:
            $ref: "#/components/schemas/ObservableFit"
        patients:
          type: integer
          format: int32
        points:
          type: array
          description: A sample of the predictions
          items:
            $ref: "#/components/schemas/ValidationPoint"
        values:
          type: integer
          format: int32
      required:
      - coverage50
      - coverage90
      - coverage95
      - observables
      - patients
      - points
      - values
    ValueCheck:
      type: object
      additionalProperties: true
      description: "One of the patient's measurements, with the probability that it\
        \ is faulty"
      properties:
        observable:
          type: string
        time:
          type: number
          format: double
        value:
          type: number
          format: double
        wildProbability:
          type: number
          format: double
      required:
      - observable
      - time
      - value
      - wildProbability
    Warning:
      type: object
      additionalProperties: true
      description: A reason to doubt a result
      properties:
        code:
          type: string
          description: "For programs, such as FEW_EFFECTIVE_NODES"
        message:
          type: string
          description: For people
        patients:
          type: array
          description: The stored patients that the message names
          items:
            type: string
      required:
      - code
      - message
  securitySchemes:
    apiKey:
      description: "The admin key, an API key or an OIDC token"
      scheme: bearer
      type: http
