-- Everything that a resource may be known by: its id, its identifiers, its content and the report that contains it.
alter table fhir_source add column names text[] not null default '{}';
update fhir_source set names = array[resource];
create index on fhir_source using gin (names);
