-- The rules with which a population's files were imported. header is a digest of a file's column names.
create table column_mapping (
    id            bigint generated always as identity primary key,
    population_id text collate "C" not null references population on delete cascade,
    header        text             not null,
    map           text[]           not null,
    ignore        text[]           not null,
    unique (population_id, header)
);
