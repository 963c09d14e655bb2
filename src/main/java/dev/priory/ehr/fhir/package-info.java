/** FHIR R4: observations and administrations in, risk assessments out. */
@NullMarked
package dev.priory.ehr.fhir;

import org.jspecify.annotations.NullMarked;
