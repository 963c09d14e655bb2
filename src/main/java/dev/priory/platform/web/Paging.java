package dev.priory.platform.web;

import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/** The query parameters of every list. */
public record Paging(
        @Parameter(description = "Counted from 0", schema = @Schema(type = "integer", defaultValue = "0")) @Nullable
        Integer page,

        @Parameter(
                description = "Items per page, from 1 to 1000",
                schema = @Schema(type = "integer", defaultValue = "100"))
        @Nullable
        Integer size) {
    private static final int DEFAULT_SIZE = 100;
    private static final int MAX_SIZE = 1000;
    private static final int MAX_PAGE = 1_000_000;

    public Pageable by(Sort order) {
        int number = page == null ? 0 : page;
        int items = size == null ? DEFAULT_SIZE : size;
        if (number < 0 || number > MAX_PAGE) {
            throw ApiException.malformed("page", "must be from 0 to " + MAX_PAGE);
        }
        if (items < 1 || items > MAX_SIZE) {
            throw ApiException.malformed("size", "must be from 1 to " + MAX_SIZE);
        }
        return PageRequest.of(number, items, order);
    }

    public Pageable byId() {
        return by(Sort.by("id"));
    }

    public Pageable newestFirst() {
        return by(Sort.by(Sort.Direction.DESC, "createdAt", "id"));
    }
}
