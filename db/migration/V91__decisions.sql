-- The name of who chose a regimen, for a prediction that records a decision.
alter table prediction add column chosen_by_name text;
