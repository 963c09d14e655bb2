/** What FHIR and CDS Hooks share: reading other systems' JSON, and wording a prediction for clinicians. */
@NullMarked
package dev.priory.ehr;

import org.jspecify.annotations.NullMarked;
