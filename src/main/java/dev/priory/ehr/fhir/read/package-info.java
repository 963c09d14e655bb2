/** What the FHIR resources of one request say, in the names of a model. */
@NullMarked
package dev.priory.ehr.fhir.read;

import org.jspecify.annotations.NullMarked;
