-- The FHIR resources that a patient's values came from, so that a resource can be resent, corrected or retracted.
-- A retracted one stays, without values, so that an older copy of it cannot bring them back.
create table fhir_source (
    population_id text collate "C" not null,
    resource      text collate "C" not null,
    patient_id    text collate "C" not null,
    document      text             not null,
    primary key (population_id, resource),
    foreign key (population_id, patient_id) references patient on delete cascade
);
create index on fhir_source (population_id, patient_id);

-- A card's uuid is the id of its prediction.
create table card_feedback (
    prediction_id uuid        not null references prediction on delete cascade,
    digest        text        not null,
    document      text        not null,
    outcome_at    timestamptz not null,
    primary key (prediction_id, digest)
);

-- CDS Hooks clients' tokens, until they expire. Each works once.
create table spent_token (
    digest     text collate "C" primary key,
    expires_at timestamptz not null
);
create index on spent_token (expires_at);
