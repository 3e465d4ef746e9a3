namespace Wayfare.Dispatch.Engine.Matching;

/// <summary>
/// A minimum-cost matching of rows to columns that grows a row at a time, each by one shortest augmenting path
/// (Jonker and Volgenant, "A Shortest Augmenting Path Algorithm for Dense and Sparse Linear Assignment Problems",
/// 1987). O(rows · columns) a row. A row shorter than the count of columns cannot take the later ones.
/// </summary>
internal sealed class DenseAssignment(int columns, int capacity)
{
    public const int None = -1;

    private readonly List<double[]> costs = [];
    private readonly List<int> columnOfRow = [];
    private readonly int[] rowOfColumn = [.. Enumerable.Repeat(None, capacity)];
    private readonly double[] prices = new double[capacity];

    // The search sees a settled column's price and distance as infinite, which keeps tests out of the inner loops.
    private readonly double[] openPrices = new double[capacity];
    private readonly double[] distances = new double[capacity];
    private readonly long[] reachedFrom = new long[capacity];
    private readonly List<(int Column, double Distance)> settled = [];

    public DenseAssignment(int columns)
        : this(columns, columns) { }

    public int Columns { get; private set; } = columns;

    public int ColumnOf(int row) => columnOfRow[row];

    public int RowOf(int column) => rowOfColumn[column];

    public double[] CostsOf(int row) => costs[row];

    /// <summary>A matched row's dual value: the cost of its column plus that column's price.</summary>
    public double ValueOf(int row) => costs[row][columnOfRow[row]] + prices[columnOfRow[row]];

    public void AddRow(double[] rowCosts)
    {
        StartSearch(rowCosts);
        (int Column, double Distance) reached;
        do reached = SettleNext();
        while (rowOfColumn[reached.Column] != None);
        Augment(reached.Column, reached.Distance);
    }

    /// <summary>
    /// Adds an unmatched row, from which <see cref="SettleNext"/> then searches until <see cref="Augment"/>.
    /// </summary>
    public void StartSearch(double[] rowCosts)
    {
        costs.Add(rowCosts);
        columnOfRow.Add(None);
        settled.Clear();
        prices.AsSpan(0, Columns).CopyTo(openPrices);
        distances.AsSpan(0, Columns).Fill(double.PositiveInfinity);
        Relax(costs.Count - 1, 0);
    }

    /// <summary>
    /// The nearest column not yet reached. Freeing it for the new row costs its distance less the value of the row that
    /// holds it.
    /// </summary>
    public (int Column, double Distance) SettleNext()
    {
        if (settled is [.., var last] && rowOfColumn[last.Column] != None)
        {
            var holder = rowOfColumn[last.Column];
            Relax(holder, last.Distance - ValueOf(holder));
        }

        var column = RowScan.Least(distances.AsSpan(0, Columns));
        if (column < 0)
            throw new InvalidOperationException("A row has no column left that it can take.");
        settled.Add((column, distances[column]));
        openPrices[column] = double.PositiveInfinity;
        distances[column] = double.PositiveInfinity;
        return settled[^1];
    }

    /// <summary>
    /// Matches the new row along the path to a settled column. The row that held that column, if any, is left
    /// unmatched.
    /// </summary>
    public void Augment(int column, double distance)
    {
        foreach (var nearer in settled)
            prices[nearer.Column] += Math.Max(0, distance - nearer.Distance);
        if (rowOfColumn[column] != None)
            columnOfRow[rowOfColumn[column]] = None;
        while (column != None)
        {
            var row = (int)reachedFrom[column];
            rowOfColumn[column] = row;
            (columnOfRow[row], column) = (column, columnOfRow[row]);
        }
    }

    /// <summary>
    /// Adds a column and gives it, at no cost, to an unmatched row whose costs are up to date.
    /// The caller vouches that the matching stays optimal.
    /// </summary>
    public void AddColumnFor(int row)
    {
        var cheapest = double.PositiveInfinity;
        for (var column = 0; column < Columns; column++)
            cheapest = Math.Min(cheapest, costs[row][column] + prices[column]);
        prices[Columns] = cheapest;
        rowOfColumn[Columns] = row;
        columnOfRow[row] = Columns;
        Columns++;
    }

    /// <summary>
    /// For each column, how much the total cost would rise without it. Dijkstra's algorithm backwards from the free
    /// columns.
    /// </summary>
    public double[] LossesWithoutEachColumn()
    {
        var losses = new double[Columns];
        var waiting = Enumerable.Range(0, costs.Count).ToArray();
        var slack = new double[costs.Count];
        var values = Array.ConvertAll(waiting, ValueOf);
        var free = Enumerable.Range(0, Columns).Where(column => rowOfColumn[column] == None).ToArray();
        for (var row = 0; row < costs.Count; row++)
        {
            var rowCosts = costs[row];
            var cheapest = double.MaxValue;
            for (var place = 0; place < free.Length && free[place] < rowCosts.Length; place++)
                cheapest = double.MinNative(cheapest, rowCosts[free[place]]);
            slack[row] = cheapest - values[row];
        }

        for (var left = waiting.Length; left > 0; )
        {
            var next = RowScan.Least(slack.AsSpan(0, left--));
            var column = columnOfRow[waiting[next]];
            var loss = slack[next] + prices[column];
            losses[column] = loss;
            waiting[next] = waiting[left];
            slack[next] = slack[left];
            values[next] = values[left];
            for (var place = 0; place < left; place++)
            {
                var rowCosts = costs[waiting[place]];
                if (column < rowCosts.Length)
                    slack[place] = double.MinNative(slack[place], rowCosts[column] + loss - values[place]);
            }
        }

        return losses;
    }

    private void Relax(int row, double offset) =>
        RowScan.Relax(
            costs[row].AsSpan(0, Math.Min(Columns, costs[row].Length)),
            openPrices,
            offset,
            row,
            distances,
            reachedFrom
        );
}
