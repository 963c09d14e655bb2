package dev.priory.ehr.fhir;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import dev.priory.testing.Api;
import dev.priory.testing.Clinic;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.util.List;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.junit.jupiter.api.Test;

@Slow
class RiskAssessmentTest {
    private final Api api = TestService.api();

    @Test
    void itIsValidR4AndItsProbabilityIsAPercent() {
        // HAPI reads the specification as XML, and cannot configure the parser that the xlsx reader brings.
        System.setProperty(
                "javax.xml.stream.XMLInputFactory",
                XMLInputFactory.newDefaultFactory().getClass().getName());
        FhirContext r4 = FhirContext.forR4();
        // Both sources are on the class path, so the validator asks no server.
        FhirValidator validator = r4.newValidator()
                .registerValidatorModule(new FhirInstanceValidator(new ValidationSupportChain(
                        new DefaultProfileValidationSupport(r4), new InMemoryTerminologyServerValidationSupport(r4))));
        Function<String, List<String>> errors = json -> validator.validateWithResult(json).getMessages().stream()
                .filter(message -> message.getSeverity().ordinal() >= ResultSeverityEnum.ERROR.ordinal())
                .map(SingleValidationMessage::getMessage)
                .toList();
        // 10 exp(-12 k) reaches 3 for one of the four.
        String population = Clinic.population(0.05, 0.15, 0.2, 0.25);
        api.put(population + "/patients/p", "{}").expect(201);
        api.put(population + "/patients/a_b", "{}").expect(201);

        for (String request : List.of("{'patientId': 'p'}", "{'patientId': 'a_b'}", "{'patient': {}}")) {
            Api.Reply reply = api.get("/predictions/"
                    + api.post(population + "/predictions", request)
                            .expect(201)
                            .get("id")
                            .asString() + "/risk-assessment");

            assertThat(reply.header("Content-Type")).isEqualTo("application/fhir+json");
            assertThat(reply.expect(200).at("/prediction/0/probabilityDecimal").asDouble())
                    .isEqualTo(25.0);
            assertThat(reply.text()).contains("Chance of success: 25%", "NO_MEASUREMENTS");
            assertThat(errors.apply(reply.text())).isEmpty();
            assertThat(errors.apply(reply.text().replace(":25.0", ":250")))
                    .singleElement()
                    .asString()
                    .contains("ras-2");
        }
    }
}
