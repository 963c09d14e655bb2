-- A revoked key stays, so that the audit trail's callers can still be looked up.
create table api_key (
    id         uuid primary key,
    name       text             not null,
    digest     text collate "C" not null unique,
    role       text             not null,
    limited    boolean          not null,
    created_at timestamptz      not null,
    revoked_at timestamptz
);

-- A grant goes with its population, so that it does not open a later one of the same id.
create table api_key_population (
    key_id        uuid             not null references api_key,
    population_id text collate "C" not null references population on delete cascade,
    primary key (key_id, population_id)
);

-- No foreign keys: an event outlives what it is about.
create table audit_event (
    id            bigint generated always as identity primary key,
    occurred_at   timestamptz not null,
    caller        text        not null,
    caller_name   text        not null,
    action        text        not null,
    route         text        not null,
    population_id text collate "C",
    patient_id    text collate "C",
    resource      text,
    outcome       text        not null
);
create index on audit_event (patient_id) where patient_id is not null;
