package dev.priory.ehr.cds;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.model.api.Include;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.IncludeParam;
import ca.uhn.fhir.rest.annotation.Read;
import ca.uhn.fhir.rest.annotation.RequiredParam;
import ca.uhn.fhir.rest.annotation.Search;
import ca.uhn.fhir.rest.param.ReferenceParam;
import ca.uhn.fhir.rest.server.FifoMemoryPagingProvider;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.exceptions.ResourceNotFoundException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.Observation;

/**
 * HAPI's FHIR server on loopback, with two resources to a page. It wants {@link #TOKEN}. Beside it, {@code /fhir/moved}
 * redirects to its search of doses, {@code /fhir/loop} is a page that links to itself, and {@code /other} is not its base.
 */
public final class HapiEhr implements AutoCloseable {
    static final String TOKEN = "token-of-the-call";

    /** The path and query of each request. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    private final FhirContext r4 = FhirContext.forR4Cached();
    private final Tomcat tomcat = new Tomcat();
    private volatile List<IBaseResource> resources = List.of();

    HapiEhr(Path scratch) throws LifecycleException {
        var server = new RestfulServer(r4) {
            private static final long serialVersionUID = 1;

            @Override
            protected void service(HttpServletRequest request, HttpServletResponse response)
                    throws ServletException, IOException {
                requests.add(request.getRequestURI() + "?" + request.getQueryString());
                if (!("Bearer " + TOKEN).equals(request.getHeader("Authorization"))) {
                    response.setStatus(401);
                } else if (request.getRequestURI().endsWith("/moved")) {
                    response.sendRedirect(base() + "/MedicationAdministration?patient=p");
                } else if (request.getRequestURI().endsWith("/loop")) {
                    response.getWriter().write(pageBefore(base() + "/loop").replace('\'', '"'));
                } else {
                    super.service(request, response);
                }
            }
        };
        server.registerProvider(this);
        server.setPagingProvider(
                new FifoMemoryPagingProvider(100).setDefaultPageSize(2).setMaximumPageSize(2));
        tomcat.setBaseDir(scratch.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        var context = tomcat.addContext("", null);
        Tomcat.addServlet(context, "fhir", server).setLoadOnStartup(1);
        context.addServletMappingDecoded("/fhir/*", "fhir");
        context.addServletMappingDecoded("/other/*", "fhir");
        tomcat.start();
    }

    String base() {
        return "http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/fhir";
    }

    static String pageBefore(String next) {
        return "{'resourceType': 'Bundle', 'link': [{'relation': 'next', 'url': '%s'}]}".formatted(next);
    }

    /** One resource on each line. */
    void hold(String lines) {
        resources = lines.lines()
                .map(line -> r4.newJsonParser().parseResource(line.replace('\'', '"')))
                .toList();
    }

    @Search(type = Observation.class, allowUnknownParams = true)
    public List<IBaseResource> observations(
            @RequiredParam(name = "patient") ReferenceParam patient, @IncludeParam Set<Include> includes) {
        return all(Observation.class, patient);
    }

    @Search(type = MedicationAdministration.class, allowUnknownParams = true)
    public List<IBaseResource> administrations(
            @RequiredParam(name = "patient") ReferenceParam patient, @IncludeParam Set<Include> includes) {
        return all(MedicationAdministration.class, patient);
    }

    @Read
    public Medication medication(@IdParam IdType id) {
        return resources.stream()
                .filter(resource -> resource instanceof Medication
                        && resource.getIdElement().getIdPart().equals(id.getIdPart()))
                .map(Medication.class::cast)
                .findFirst()
                .orElseThrow(() -> new ResourceNotFoundException(id));
    }

    private List<IBaseResource> all(Class<?> type, ReferenceParam patient) {
        return resources.stream()
                .filter(resource ->
                        type.isInstance(resource) && patient.getIdPart().equals("p"))
                .toList();
    }

    @Override
    public void close() throws LifecycleException {
        tomcat.stop();
        tomcat.destroy();
    }
}
