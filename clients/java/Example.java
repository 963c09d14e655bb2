import java.io.File;
import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.EstimationsApi;
import org.openapitools.client.api.ModelsApi;
import org.openapitools.client.api.PatientsApi;
import org.openapitools.client.api.PopulationsApi;
import org.openapitools.client.api.PredictionsApi;
import org.openapitools.client.model.Estimation;
import org.openapitools.client.model.EstimationRequest;
import org.openapitools.client.model.Measurement;
import org.openapitools.client.model.NewPopulation;
import org.openapitools.client.model.Patient;
import org.openapitools.client.model.Prediction;
import org.openapitools.client.model.PredictionRequest;
import org.openapitools.client.model.Problem;

/** Imports the springs, estimates their prior and predicts, through the generated client. */
public final class Example {
    private static final String POPULATION = "java-v2";

    public static void main(String[] arguments) throws Exception {
        var client = new ApiClient().setBasePath(System.getenv("PRIORY_URL")).setReadTimeout(120_000);
        client.setBearerToken(System.getenv("PRIORY_KEY"));

        var models = new ModelsApi(client);
        models.createModel(models.getModel("spring").id("spring-java-v2"), null, null);
        new PopulationsApi(client).createPopulation(new NewPopulation().id(POPULATION).model("spring-java-v2"));
        var table = new File("examples/springs.csv");
        var imported = new PatientsApi(client).importTable(
                POPULATION, table, false, null, null, null, null, null, null, null, null, null, null);
        check(imported.getPatients() == 300, imported);

        var estimations = new EstimationsApi(client);
        Estimation estimation = estimations.createEstimation(POPULATION, new EstimationRequest(), "first");
        for (int second = 0; second < 600 && estimation.getFinishedAt() == null; second++) {
            Thread.sleep(1000);
            estimation = estimations.getEstimation(estimation.getId().toString());
        }
        check(estimation.getStatus().equals("SUCCEEDED"), estimation);
        check(estimation.getPriors().size() > 1, estimation);

        // Where a spring of stiffness 15 is after a second, by the closed form.
        double position = -10 * Math.cos(Math.sqrt(15 / 0.7));
        var patient = new Patient().addMeasurementsItem(new Measurement().time(1.0).observable("position").value(position));
        var predictions = new PredictionsApi(client);
        Prediction prediction = predictions.predict(POPULATION, new PredictionRequest().patient(patient).times(List.of(1.0)));
        check(prediction.getPriorId().equals(estimation.getRecommendedPriorId()), prediction);
        check(Math.abs(prediction.getTrajectories().get("position").getMean().get(0) - position) < 1, prediction);
        check(prediction.equals(predictions.getPrediction(prediction.getId().toString())), prediction);

        try {
            check(false, predictions.predict(POPULATION, new PredictionRequest().patientId("nobody")));
        } catch (ApiException refusal) {
            check(Problem.fromJson(refusal.getResponseBody()).getStatus() == 404, refusal);
        }
        System.out.printf("Java: success rate %.4f%n", prediction.getTreatments().get("pulses").getSuccessRate());
    }

    private static void check(boolean expected, Object answer) {
        if (!expected) {
            throw new IllegalStateException("unexpected answer: " + answer);
        }
    }
}
