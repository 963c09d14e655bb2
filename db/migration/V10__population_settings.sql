alter table population
    add column time_zone text,
    add column fhir_base text;
