package dev.priory.bench;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Clients on loopback that each send their next request when the last is answered. They write to plain sockets, because they
 * share the cores with the service and a full HTTP client costs as much as the work that it measures.
 */
record Load(int port, String key, int clients) {

    /** {@code nanos} are the sorted times of the requests that succeeded. */
    record Result(long[] nanos, long errors, double seconds) {
        double perSecond() {
            return nanos.length / seconds;
        }

        double millis(double quantile) {
            return nanos.length == 0 ? Double.NaN : nanos[(int) (quantile * (nanos.length - 1))] / 1e6;
        }
    }

    byte[] request(String method, String path, String body) {
        return (method + " /api/v2" + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer " + key
                        + "\r\nContent-Type: application/json\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                .getBytes(StandardCharsets.US_ASCII);
    }

    Result run(List<byte[]> requests, double seconds) throws InterruptedException, ExecutionException {
        var errors = new AtomicLong();
        long start = System.nanoTime();
        long end = start + (long) (seconds * 1e9);
        var threads = Executors.newFixedThreadPool(clients);
        try {
            LongStream all = LongStream.empty();
            for (var times : threads.invokeAll(IntStream.range(0, clients)
                    .<Callable<long[]>>mapToObj(seed -> () -> client(requests, new SplittableRandom(seed), end, errors))
                    .toList())) {
                all = LongStream.concat(all, Arrays.stream(times.get()));
            }
            double elapsed = (System.nanoTime() - start) / 1e9;
            return new Result(all.sorted().toArray(), errors.get(), elapsed);
        } finally {
            threads.shutdown();
        }
    }

    private long[] client(List<byte[]> requests, SplittableRandom random, long end, AtomicLong errors) {
        LongStream.Builder times = LongStream.builder();
        while (System.nanoTime() < end) {
            try (var socket = new Socket(InetAddress.getByName("127.0.0.1"), port)) {
                socket.setTcpNoDelay(true);
                socket.setSoTimeout(10_000);
                OutputStream out = socket.getOutputStream();
                var in = new BufferedInputStream(socket.getInputStream());
                for (boolean open = true; open && System.nanoTime() < end; ) {
                    long sent = System.nanoTime();
                    out.write(requests.get(random.nextInt(requests.size())));
                    boolean succeeded = line(in).startsWith("HTTP/1.1 2");
                    open = skipRest(in);
                    if (succeeded) {
                        times.add(System.nanoTime() - sent);
                    } else {
                        errors.incrementAndGet();
                    }
                }
            } catch (IOException e) {
                errors.incrementAndGet();
            }
        }
        return times.build().toArray();
    }

    /** Reads the headers and the body. Returns whether the connection stays open. */
    private static boolean skipRest(InputStream in) throws IOException {
        boolean open = true;
        int length = -1;
        for (String header = line(in); !header.isEmpty(); header = line(in)) {
            open &= !header.equals("Connection: close");
            length = header.startsWith("Content-Length: ") ? Integer.parseInt(header.substring(16)) : length;
        }
        if (length >= 0) {
            in.skipNBytes(length);
        }
        while (length < 0) {
            int chunk = Integer.parseInt(line(in), 16);
            in.skipNBytes(chunk + 2L);
            length = chunk == 0 ? 0 : -1;
        }
        return open;
    }

    private static String line(InputStream in) throws IOException {
        var line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new IOException("the connection was closed");
            }
            line.append((char) c);
        }
        return line.toString().strip();
    }
}
