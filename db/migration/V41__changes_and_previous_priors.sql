-- These tell how far a population has moved on since its prior was made.
alter table patient
    add column created_at timestamptz not null default 'epoch',
    add column changed_at timestamptz not null default 'epoch';

-- What active_prior held before its last change. It keeps no prior from being deleted.
create table previous_prior (
    population_id text collate "C" not null references population on delete cascade,
    diagnosis     text             not null,
    prior_id      uuid             not null references prior on delete cascade,
    primary key (population_id, diagnosis)
);
create index on previous_prior (prior_id);
