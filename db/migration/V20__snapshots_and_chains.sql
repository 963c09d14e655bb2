alter table estimation
    drop column lost_attempts,
    add column idempotency_key text,
    -- How many patients there were at the submission.
    add column patients        integer not null default 0,
    -- What a worker found that the estimation needs, as JSON.
    add column workload        text,
    add unique (population_id, idempotency_key);
create index on estimation (status) where status in ('QUEUED', 'RUNNING');

-- An estimation's patients as they were at its submission, and how far the sampling of each has come.
-- Once the estimation is over, only the diagnostics stay.
create table estimation_patient (
    estimation_id uuid             not null references estimation on delete cascade,
    -- Stands for the patient in the names of tasks, which reach the log.
    position      integer          not null,
    population_id text collate "C" not null,
    patient_id    text collate "C" not null,
    document      text,
    -- The attempt that asked for samples, and what it asked for.
    attempt       integer,
    wanted_steps  integer,
    wanted_nodes  integer,
    -- The checkpoint, a row of chain_state.
    fingerprint   text,
    steps         integer,
    origin        text,
    nodes         bytea,
    diagnostics   text,
    primary key (estimation_id, position),
    foreign key (population_id, patient_id) references patient on delete cascade
);
create index on estimation_patient (population_id, patient_id);

-- A state depends on its key alone, so any estimation with at least that many steps may go on from it.
create table chain_state (
    population_id text collate "C" not null,
    patient_id    text collate "C" not null,
    fingerprint   text             not null,
    steps         integer          not null,
    state         bytea            not null,
    used_at       timestamptz      not null,
    primary key (population_id, patient_id, fingerprint, steps),
    foreign key (population_id, patient_id) references patient on delete cascade
);
-- Random doubles are not worth compressing.
alter table chain_state alter column state set storage external;

-- A queue of its own, so that sampling has its own threads.
create table sampling_tasks (like scheduled_tasks including all);
