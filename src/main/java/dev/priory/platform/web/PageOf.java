package dev.priory.platform.web;

import java.util.List;
import org.springframework.data.domain.Page;

/** One page of a list. {@code total} counts the items of all pages. */
public record PageOf<T>(List<T> items, int page, int size, long total) {
    public static <T> PageOf<T> from(Page<T> page) {
        return new PageOf<>(page.getContent(), page.getNumber(), page.getSize(), page.getTotalElements());
    }
}
