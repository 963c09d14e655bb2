/** Finds a patient's current course of treatment in their whole history. */
@NullMarked
package dev.priory.ehr.fhir.course;

import org.jspecify.annotations.NullMarked;
