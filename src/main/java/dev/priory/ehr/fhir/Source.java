package dev.priory.ehr.fhir;

import dev.priory.population.Patient;

/** A resource that was taken, with the part of the patient's record that came from it. */
record Source(String resource, String patientId, Version version, Patient part) {}
