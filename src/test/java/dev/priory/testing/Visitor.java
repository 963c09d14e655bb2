package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpCookie;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** A browser without scripts: it keeps cookies and the CSRF token, and follows no redirect. Paths start at the root. */
public final class Visitor {
    private final Api service;
    private final Map<String, String> cookies = new LinkedHashMap<>();
    private String token = "";

    public Visitor(String address) {
        service = new Api(address, "");
    }

    /** Signed in with the client's key. */
    public static Visitor of(Api client) {
        var visitor = new Visitor(client.address());
        assertThat(visitor.signIn(client.key(), "").header("Location")).isEqualTo("/dashboard");
        visitor.page("/dashboard");
        return visitor;
    }

    /** The same browser, whose requests reach another process. */
    public Visitor at(String address) {
        var same = new Visitor(address);
        same.cookies.putAll(cookies);
        same.token = token;
        return same;
    }

    public Map<String, String> cookies() {
        return cookies;
    }

    public Api.Reply signIn(String key, String next) {
        page("/dashboard/sign-in");
        return post("/dashboard/sign-in", "key", key, "next", next);
    }

    public Api.Reply get(String path) {
        return send(request(path));
    }

    /** A page or a part that is answered with a 200. */
    public Document page(String path) {
        Document page = html(get(path), 200);
        Optional.ofNullable(page.selectFirst("meta[name=csrf-token]")).ifPresent(meta -> token = meta.attr("content"));
        return page;
    }

    public static Document html(Api.Reply reply, int status) {
        assertThat(reply.status()).as(reply.text()).isEqualTo(status);
        assertThat(reply.header("Content-Type")).startsWith("text/html");
        return Jsoup.parse(reply.text());
    }

    /** Sends a form of names and values. */
    public Api.Reply post(String path, String... fields) {
        String form = IntStream.range(0, fields.length / 2)
                .mapToObj(i -> fields[2 * i] + "=" + URLEncoder.encode(fields[2 * i + 1], StandardCharsets.UTF_8))
                .collect(Collectors.joining("&"));
        return post(path, "application/x-www-form-urlencoded", form.getBytes(StandardCharsets.UTF_8));
    }

    /** The file is the body, as the pages' script sends it. */
    public Api.Reply upload(String path, String file) {
        return post(path, "application/octet-stream", file.getBytes(StandardCharsets.UTF_8));
    }

    private Api.Reply post(String path, String type, byte[] body) {
        return send(request(path)
                .header("X-CSRF-Token", token)
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    /** With every cookie, whatever its path, and without the CSRF token. */
    public HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = service.anonymous(path);
        return cookies.isEmpty()
                ? request
                : request.header(
                        "Cookie",
                        cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; ")));
    }

    public Api.Reply send(HttpRequest.Builder request) {
        Api.Reply reply = service.send(request);
        reply.headers().allValues("Set-Cookie").stream()
                .map(header -> HttpCookie.parse(header).get(0))
                .forEach(cookie -> cookies.compute(
                        cookie.getName(), (name, old) -> cookie.hasExpired() ? null : cookie.getValue()));
        return reply;
    }
}
