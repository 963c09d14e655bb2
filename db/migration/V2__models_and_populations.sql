-- Documents are text, because jsonb would reorder a model's parameters.
create table model (
    id          text collate "C" primary key,
    description text,
    document    text        not null,
    digest      text        not null,
    bundled     boolean     not null,
    created_at  timestamptz not null
);

create table population (
    id         text collate "C" primary key,
    model_id   text collate "C" not null references model,
    created_at timestamptz      not null
);

-- A patient is always read and written whole, so it is one JSON document, with values and units as they were sent.
create table patient (
    population_id text collate "C" not null references population on delete cascade,
    id            text collate "C" not null,
    document      text             not null,
    primary key (population_id, id)
);
