package dev.priory.population;

import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import dev.priory.population.records.When;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2/populations/{id}/patients")
@Tag(name = "Patients")
class PatientController {
    private final Patients patients;
    private final RecordEdits edits;

    PatientController(Patients patients, RecordEdits edits) {
        this.patients = patients;
        this.edits = edits;
    }

    @PutMapping("/{patientId}")
    @Operation(summary = "Store a patient's whole record")
    @ApiResponse(responseCode = "200", description = "Replaced")
    @ApiResponse(responseCode = "201", description = "Created")
    ResponseEntity<Patient> putPatient(
            @PathVariable String id, @PathVariable String patientId, @RequestBody Patient patient) {
        boolean isNew = patients.put(id, patientId, patient);
        return ResponseEntity.status(isNew ? HttpStatus.CREATED : HttpStatus.OK).body(patient.sorted());
    }

    @PostMapping("/{patientId}/doses")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add a dose to a patient's record")
    Patient addDose(@PathVariable String id, @PathVariable String patientId, @RequestBody NewDose dose) {
        return edits.add(id, patientId, EntryList.DOSES, When.of(dose.time(), dose.at()), dose::timed);
    }

    @PostMapping("/{patientId}/measurements")
    @ResponseStatus(HttpStatus.CREATED)
    @Operation(summary = "Add a measurement to a patient's record")
    Patient addMeasurement(
            @PathVariable String id, @PathVariable String patientId, @RequestBody NewMeasurement measurement) {
        return edits.add(
                id,
                patientId,
                EntryList.MEASUREMENTS,
                When.of(measurement.time(), measurement.at()),
                measurement::timed);
    }

    @GetMapping
    @Operation(summary = "List the patients, by id")
    PageOf<PatientSummary> listPatients(@PathVariable String id, @ParameterObject Paging paging) {
        return patients.list(id, paging);
    }

    @GetMapping("/{patientId}")
    @Operation(summary = "Read a patient")
    Patient getPatient(@PathVariable String id, @PathVariable String patientId) {
        return patients.get(id, patientId);
    }

    @DeleteMapping("/{patientId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete a patient, and the predictions recorded for them")
    void deletePatient(@PathVariable String id, @PathVariable String patientId) {
        patients.delete(id, patientId);
    }
}
