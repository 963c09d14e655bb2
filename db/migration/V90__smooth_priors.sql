-- A prior has nodes and weights, or a density. The new columns of type text hold JSON.
alter table prior_content
    alter column nodes drop not null,
    alter column weights drop not null,
    add column density     text,
    add column error_sizes text not null default '{}',
    add column pooled      text not null default '[]',
    -- The cohort that its refits resample. Null where that is the cohort of its summary.
    add column patients    integer,
    add check ((density is null) = (nodes is not null and weights is not null));
