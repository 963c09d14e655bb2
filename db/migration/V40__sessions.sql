-- The dashboard's sessions, in the tables that Spring Session expects. Every attribute is UTF-8 text.
create table spring_session (
    primary_id            text collate "C" primary key,
    session_id            text collate "C" not null unique,
    creation_time         bigint           not null,
    last_access_time      bigint           not null,
    max_inactive_interval integer          not null,
    expiry_time           bigint           not null,
    principal_name        text
);
create index on spring_session (expiry_time);

create table spring_session_attributes (
    session_primary_id text collate "C" not null references spring_session on delete cascade,
    attribute_name     text             not null,
    attribute_bytes    bytea            not null,
    primary key (session_primary_id, attribute_name)
);
