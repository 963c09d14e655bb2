-- The patients whom an estimation's warnings or error name. Those texts hold only the position, so the id goes with the patient.
create table estimation_mention (
    estimation_id uuid             not null references estimation on delete cascade,
    position      integer          not null,
    population_id text collate "C" not null,
    patient_id    text collate "C" not null,
    primary key (estimation_id, position),
    foreign key (population_id, patient_id) references patient on delete cascade
);
create index on estimation_mention (population_id, patient_id);

-- Whether, at the submission, something that was sent for the patient was missing from their record.
alter table estimation_patient add column doubted boolean not null default false;
