package dev.priory.dashboard;

import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Where a list stands, with the addresses of its neighbouring pages. {@code first} and {@code last} count from 1. */
public record Pager(
        long first,
        long last,
        long total,
        @Nullable String previous,
        @Nullable String next) {
    private static final int SIZE = 50;

    static Paging paging(int page) {
        return new Paging(page, SIZE);
    }

    static Pager of(PageOf<?> list, HttpServletRequest request) {
        long before = (long) list.page() * list.size();
        long last = before + list.items().size();
        return new Pager(
                before + 1,
                last,
                list.total(),
                list.page() == 0 ? null : Links.with(request, "page", list.page() - 1),
                last >= list.total() ? null : Links.with(request, "page", list.page() + 1));
    }
}
