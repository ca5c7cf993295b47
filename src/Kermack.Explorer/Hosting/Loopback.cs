using System.Net;
using System.Net.Sockets;

namespace Kermack.Explorer.Hosting;

/// <summary>
/// Opens a port on this machine alone. The listener is the runtime's own: a reference to ASP.NET Core would slow the start of
/// every command.
/// </summary>
internal static class Loopback
{
    /// <summary>Always tried first, so that links open on another day or machine.</summary>
    public const int UsualPort = 1927;

    private const int MostTries = 30;

    public static (HttpListener Listener, int Port) Listen(int? wanted)
    {
        var ports = wanted switch
        {
            null => Enumerable.Range(UsualPort, MostTries),
            0 => Enumerable.Range(0, MostTries).Select(_ => FreePort()),
            _ => [wanted.Value],
        };
        string reason = "";
        foreach (int port in ports)
        {
            // Where localhost means an IPv6 address that cannot be bound, the numeric name serves alone.
            if ((Open(port, ref reason, "127.0.0.1", "localhost") ?? Open(port, ref reason, "127.0.0.1")) is { } listener)
            {
                return (listener, port);
            }
        }

        throw new InputException(
            $"Cannot listen on port {wanted ?? UsualPort}: {reason.TrimEnd('.')}. Choose another with --port, or any with "
                + $"--port 0."
        );
    }

    private static HttpListener? Open(int port, ref string reason, params string[] hosts)
    {
        var listener = new HttpListener { IgnoreWriteExceptions = true };
        try
        {
            Array.ForEach(hosts, host => listener.Prefixes.Add($"http://{host}:{port}/"));
            listener.Start();
            return listener;
        }
        catch (HttpListenerException failure)
        {
            reason = failure.Message;
            listener.Close();
            return null;
        }
    }

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
