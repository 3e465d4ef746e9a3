using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Cli.Serving;

/// <summary>Where a process listens: on loopback and without TLS, unless told otherwise.</summary>
internal sealed class ListenOptions
{
    private readonly Option<int> port = new("--port")
    {
        Description = "The port to serve HTTP on.",
        DefaultValueFactory = _ => 8080,
    };
    private readonly Option<string> address = new("--listen")
    {
        Description = "The address to listen on; 0.0.0.0 opens it to the network.",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    public ListenOptions(Command command)
    {
        command.Add(port);
        command.Add(address);
    }

    /// <summary>Fails early if the port is taken, before any server has been started for nothing.</summary>
    public string Url(ParseResult arguments)
    {
        Check.Range(arguments.GetValue(port), "--port", 0, 65535);
        var endpoint = new IPEndPoint(
            IPAddress.TryParse(arguments.GetValue(address), out var parsed)
                ? parsed
                : throw new BadInputException("--listen", "must be an IP address."),
            arguments.GetValue(port)
        );
        try
        {
            using var probe = new TcpListener(endpoint);
            probe.Start();
        }
        catch (SocketException error)
        {
            throw new InvalidOperationException(
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"Port {endpoint.Port} is already in use. Stop what is using it, or choose another with --port {(endpoint.Port % 65535) + 1}."
                    : $"Cannot listen on {endpoint}: {error.Message}. Choose another --port or --listen.",
                error
            );
        }

        var hasCertificate = Settings.Variable("Kestrel__Certificates__Default__Path") is not null;
        if (!hasCertificate && !IPAddress.IsLoopback(endpoint.Address))
            Console.Error.WriteLine(
                "Listening beyond loopback without TLS: keys cross the network in the clear. Set Kestrel__Certificates__Default__Path, or put a TLS proxy in front."
            );
        return $"{(hasCertificate ? "https" : "http")}://{endpoint}";
    }
}
