create table estimation (
    id            uuid primary key,
    population_id text collate "C" not null references population on delete cascade,
    request       text             not null,
    status        text             not null,
    -- Only the attempt with this number may report progress or publish.
    attempt       integer          not null,
    lost_attempts integer          not null,
    stage         text             not null,
    fraction      double precision not null,
    outcome       text,
    error         text,
    created_at    timestamptz      not null,
    started_at    timestamptz,
    finished_at   timestamptz
);
create index on estimation (population_id, created_at);

create table prior (
    id            uuid primary key,
    population_id text collate "C" not null references population on delete cascade,
    estimation_id uuid references estimation on delete cascade,
    position      integer          not null,
    summary       text             not null,
    created_at    timestamptz      not null
);
create index on prior (population_id, created_at);
create index on prior (estimation_id);

-- What is too large to load with each list of priors. Every bytea is a packed matrix.
create table prior_content (
    prior_id          uuid primary key references prior on delete cascade,
    nodes             bytea            not null,
    weights           bytea            not null,
    bootstrap_weights bytea,
    temperature       double precision not null,
    error_scale       double precision not null,
    caveats           text             not null,
    validation        text
);

-- The references to prior below are deferred, so that deleting a population can take both ends of them.
create table active_prior (
    population_id text collate "C" not null references population on delete cascade,
    -- Empty for the prior of the whole population.
    diagnosis     text             not null,
    prior_id      uuid             not null references prior deferrable initially deferred,
    primary key (population_id, diagnosis)
);
create index on active_prior (prior_id);

create table prediction (
    id            uuid primary key,
    population_id text collate "C" not null references population on delete cascade,
    patient_id    text collate "C",
    prior_id      uuid             not null references prior deferrable initially deferred,
    document      text             not null,
    created_at    timestamptz      not null,
    foreign key (population_id, patient_id) references patient on delete cascade
);
create index on prediction (population_id, created_at);
create index on prediction (population_id, patient_id);
create index on prediction (prior_id);
