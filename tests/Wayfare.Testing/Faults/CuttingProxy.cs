using System.Net;
using System.Net.Sockets;
using Wayfare.LocalServers;

namespace Wayfare.Testing.Faults;

/// <summary>
/// Passes connections on to a loopback port. On request it cuts one at the moment when the server has done its work and
/// answers.
/// </summary>
internal sealed class CuttingProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, Ports.Free());
    private readonly byte[] answer;
    private int cutsLeft;

    /// <param name="answer">What the server's bytes contain when it confirms a write.</param>
    public CuttingProxy(int serverPort, string answer)
    {
        this.answer = System.Text.Encoding.ASCII.GetBytes(answer);
        listener.Start();
        _ = AcceptAsync(serverPort);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public Task CutAsync(int answers)
    {
        Volatile.Write(ref cutsLeft, answers);
        return Eventually.TrueAsync(
            () => Task.FromResult(Volatile.Read(ref cutsLeft) <= 0),
            () => "No write came by to be cut off."
        );
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(int serverPort)
    {
        while (true)
            _ = RelayAsync(await listener.AcceptSocketAsync(), serverPort);
    }

    /// <summary>Whatever ends one direction closes both sockets, which is all that a fault here should do.</summary>
    private async Task RelayAsync(Socket accepted, int serverPort)
    {
        using var client = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        await Task.WhenAny(PumpAsync(client, server, mayCut: false), PumpAsync(server, client, mayCut: true));
    }

    private async Task PumpAsync(Socket from, Socket to, bool mayCut)
    {
        var buffer = new byte[32 << 10];
        while (true)
        {
            var count = await from.ReceiveAsync(buffer);
            if (count == 0)
                return;

            if (
                mayCut
                && Volatile.Read(ref cutsLeft) > 0
                && buffer.AsSpan(0, count).IndexOf(answer) >= 0
                && Interlocked.Decrement(ref cutsLeft) >= 0
            )
                return;
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }
}
