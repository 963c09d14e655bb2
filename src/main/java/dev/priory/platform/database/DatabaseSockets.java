package dev.priory.platform.database;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.net.SocketFactory;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the driver's sockets and remembers them, as the pool has no way to end a connection that is in use. The driver
 * makes one of these for each connection, with its property {@code socketFactoryArg} as the group.
 */
public final class DatabaseSockets extends SocketFactory {
    private static final Logger LOG = LoggerFactory.getLogger(DatabaseSockets.class);
    private static final Map<Socket, String> GROUPS = Collections.synchronizedMap(new WeakHashMap<>());

    /** By the system's defaults, a wait on a connection that the other end has forgotten lasts two hours. */
    private static final Map<SocketOption<Integer>, Integer> KEEPALIVE = Map.of(
            ExtendedSocketOptions.TCP_KEEPIDLE, 15,
            ExtendedSocketOptions.TCP_KEEPINTERVAL, 5,
            ExtendedSocketOptions.TCP_KEEPCOUNT, 3);

    private final String group;

    public DatabaseSockets(String group) {
        this.group = group;
    }

    /** Whoever waits for an answer on one of the group's sockets then gets an exception. */
    static void closeAll(String group) {
        List<Socket> sockets = new ArrayList<>();
        GROUPS.forEach((socket, its) -> {
            if (its.equals(group)) {
                sockets.add(socket);
            }
        });
        for (Socket socket : sockets) {
            try {
                socket.close();
            } catch (IOException e) {
                LOG.warn("A connection to the database could not be closed", e);
            }
        }
    }

    private Socket remember(Socket socket) throws IOException {
        for (Map.Entry<SocketOption<Integer>, Integer> option : KEEPALIVE.entrySet()) {
            if (socket.supportedOptions().contains(option.getKey())) {
                socket.setOption(option.getKey(), option.getValue());
            }
        }
        GROUPS.put(socket, group);
        return socket;
    }

    @Override
    public Socket createSocket() throws IOException {
        return remember(new Socket());
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return remember(new Socket(host, port));
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return remember(new Socket(host, port));
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        return remember(new Socket(host, port, local, localPort));
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        return remember(new Socket(host, port, local, localPort));
    }
}
