namespace Wayfare.Checkers.Dispatch;

/// <summary>
/// The k-taxi paper's dynamic programme, over every placement of the taxis. It is exponential, so for small cases only.
/// </summary>
public sealed class KTaxiOracle
{
    private readonly double[][] distances;
    private readonly int taxis;

    // The least empty distance that serves the trips so far and leaves the taxis at these places, by a number in base
    // n.
    private double[] least;

    public KTaxiOracle(double[][] distances, int[] starts)
    {
        this.distances = distances;
        taxis = starts.Length;
        least =
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(distances.Length, taxis))
                .Select(code => Places(code).Zip(starts, (place, start) => distances[start][place]).Sum()),
        ];
    }

    public double Optimum => least.Min();

    /// <summary>The work function: the least empty distance that ends with some taxi on each of these places.</summary>
    public double Work(int[] places) =>
        Enumerable
            .Range(0, least.Length)
            .Where(code => Places(code).Order().SequenceEqual(places.Order()))
            .Min(code => least[code]);

    public void Serve(int pickup, int dropoff) =>
        least = [
            .. Enumerable
                .Range(0, least.Length)
                .Select(code =>
                    Enumerable
                        .Range(0, taxis)
                        .Min(taxi =>
                        {
                            var before = Places(code);
                            var end = before[taxi];
                            before[taxi] = pickup;
                            return least[Code(before)] + distances[dropoff][end];
                        })
                ),
        ];

    private int[] Places(int code) =>
        [.. Enumerable.Range(0, taxis).Select(taxi => code / (int)Math.Pow(distances.Length, taxi) % distances.Length)];

    private int Code(int[] places) =>
        places.Select((place, taxi) => place * (int)Math.Pow(distances.Length, taxi)).Sum();
}
