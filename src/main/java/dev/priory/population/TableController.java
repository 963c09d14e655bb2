package dev.priory.population;

import dev.priory.platform.web.ApiException;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v2/populations/{id}")
@Tag(name = "Patients")
class TableController {
    private final Tables tables;
    private final Populations populations;

    TableController(Tables tables, Populations populations) {
        this.populations = populations;
        this.tables = tables;
    }

    @PostMapping("/imports")
    @Operation(
            summary = "Import a table file, all or nothing",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = "application/octet-stream",
                                            schema = @Schema(type = "string", format = "binary"))))
    ImportResult importTable(
            @PathVariable String id,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @ParameterObject ImportQuery query,
            HttpServletRequest request)
            throws IOException {
        return tables.importTable(id, request.getInputStream(), ImportQuery.optionsOf(request), dryRun);
    }

    /** Before the query is bound, which would try to read such a body. */
    @InitBinder("importQuery")
    void refuseForms(HttpServletRequest request) {
        if (String.valueOf(request.getContentType()).toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            throw new ApiException(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE,
                    HttpHeaders.CONTENT_TYPE,
                    "send the file itself as the body, not as a form; with curl, use --data-binary @file");
        }
    }

    @GetMapping("/export")
    @Operation(summary = "Export the patients as a long table, which imports back to the same patients")
    @ApiResponse(
            responseCode = "200",
            description = "OK",
            content = @Content(mediaType = "text/csv", schema = @Schema(type = "string")))
    void exportTable(@PathVariable String id, HttpServletResponse response) throws IOException {
        populations.require(id);
        response.setContentType("text/csv;charset=UTF-8");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment().filename(id + ".csv").build().toString());
        tables.export(id, response.getOutputStream());
    }
}
