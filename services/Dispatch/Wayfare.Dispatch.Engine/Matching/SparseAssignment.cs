namespace Wayfare.Dispatch.Engine.Matching;

internal readonly record struct Edge(int Column, double Cost);

/// <summary>
/// Some of a row's edges, and a cost that none of the others is below. It is infinite when there are no others.
/// </summary>
internal readonly record struct Shortlist(Edge[] Edges, double OthersFrom = double.PositiveInfinity);

/// <summary>
/// At least this many of a row's cheapest edges, or all that it has. Columns that are not wanted may be left out.
/// </summary>
internal delegate Shortlist Shortlister(int row, int count, Func<int, bool>? isWanted = null);

/// <summary>
/// A minimum-cost matching in which a row may stay unmatched at a cost of its own, by shortest augmenting paths.
/// It is exact within its budget of work, yet sees only each row's cheapest few edges: a longer list is asked for only
/// when a path could use it. Only a great crowd of rows that all want the same columns exhausts the budget; the rest of
/// them then take the cheapest column left.
/// </summary>
internal sealed class SparseAssignment
{
    public const int None = -1;

    private const int FirstListLength = 8;
    private const long MostEdgeVisits = 20_000_000;
    private const int VisitsPerEdgeListed = 40;

    private readonly Shortlister shortlist;
    private readonly double[] leaveCosts;
    private readonly Shortlist[] lists;
    private readonly int columns;

    // Column (columns + r) stands for leaving row r unmatched.
    private readonly int[] columnOfRow;
    private readonly double[] costOfRow;
    private readonly double[] offsetOfRow;
    private readonly Node[] nodes;
    private readonly PriorityQueue<int, double> queue = new();
    private readonly List<int> settled = [];
    private double nearestFree;
    private long edgeVisits;

    public SparseAssignment(int columns, double[] leaveCosts, Shortlister shortlist)
    {
        this.columns = columns;
        this.leaveCosts = leaveCosts;
        this.shortlist = shortlist;
        var rows = leaveCosts.Length;
        lists = new Shortlist[rows];
        columnOfRow = new int[rows];
        costOfRow = new double[rows];
        offsetOfRow = new double[rows];
        nodes = new Node[columns + rows];
        Array.Fill(
            nodes,
            new Node
            {
                Row = None,
                ReachedIn = None,
                SettledIn = None,
            }
        );
        for (var row = 0; row < rows; row++)
        {
            if (edgeVisits < MostEdgeVisits)
                Match(row);
            else
                TakeCheapestLeft(row);
        }
    }

    public int ColumnOf(int row) => columnOfRow[row] < columns ? columnOfRow[row] : None;

    public int RowOf(int column) => nodes[column].Row;

    /// <summary>The cost of the row's column, or of leaving it.</summary>
    public double CostOf(int row) => costOfRow[row];

    /// <summary>What one more column like this one would save. It is zero for a free column.</summary>
    public double PriceOf(int column) => nodes[column].Price;

    /// <summary>What the row adds to the total, counting the rows that it displaces.</summary>
    public double ValueOf(int row) => costOfRow[row] + nodes[columnOfRow[row]].Price;

    public Edge[] EdgesOf(int row) => lists[row].Edges;

    private void Match(int newRow)
    {
        lists[newRow] = shortlist(newRow, FirstListLength);
        columnOfRow[newRow] = None;
        offsetOfRow[newRow] = 0;
        nearestFree = double.PositiveInfinity;
        queue.Clear();
        settled.Clear();
        Scan(newRow, newRow);
        while (queue.TryDequeue(out var column, out var distance))
        {
            if (column < 0)
            {
                lists[~column] = shortlist(~column, 4 * Math.Max(FirstListLength, lists[~column].Edges.Length));
                edgeVisits += VisitsPerEdgeListed * lists[~column].Edges.Length;
                Scan(~column, newRow);
            }
            else if (nodes[column].Row == None)
            {
                Augment(column, distance);
                return;
            }
            else if (nodes[column].SettledIn != newRow)
            {
                nodes[column].SettledIn = newRow;
                settled.Add(column);
                offsetOfRow[nodes[column].Row] = distance - ValueOf(nodes[column].Row);
                Scan(nodes[column].Row, newRow);
            }
        }
    }

    private void TakeCheapestLeft(int row)
    {
        lists[row] = shortlist(row, FirstListLength, column => nodes[column].Row == None);
        var (column, cost) = lists[row]
            .Edges.Where(edge => nodes[edge.Column].Row == None)
            .Append(new(columns + row, leaveCosts[row]))
            .MinBy(edge => edge.Cost);
        nodes[column].Row = row;
        columnOfRow[row] = column;
        costOfRow[row] = cost;
    }

    private void Scan(int row, int search)
    {
        edgeVisits += lists[row].Edges.Length;
        Reach(new Edge(columns + row, leaveCosts[row]), row, search);
        foreach (var edge in lists[row].Edges)
            Reach(edge, row, search);

        // Prices are never negative, so no unlisted edge leads anywhere sooner than this.
        if (offsetOfRow[row] + lists[row].OthersFrom < nearestFree)
            queue.Enqueue(~row, offsetOfRow[row] + lists[row].OthersFrom);
    }

    private void Reach(Edge edge, int row, int search)
    {
        ref var node = ref nodes[edge.Column];
        var distance = offsetOfRow[row] + edge.Cost + node.Price;
        if (
            distance >= nearestFree
            || (node.ReachedIn == search && (distance >= node.Distance || node.SettledIn == search))
        )
            return;
        node.ReachedIn = search;
        node.Distance = distance;
        node.From = row;
        node.CostFrom = edge.Cost;
        nearestFree = node.Row == None ? distance : nearestFree;
        queue.Enqueue(edge.Column, distance);
    }

    private void Augment(int column, double distance)
    {
        foreach (var nearer in settled)
            nodes[nearer].Price += Math.Max(0, distance - nodes[nearer].Distance);
        while (column != None)
        {
            var row = nodes[column].From;
            nodes[column].Row = row;
            costOfRow[row] = nodes[column].CostFrom;
            (columnOfRow[row], column) = (column, columnOfRow[row]);
        }
    }

    private record struct Node(
        double Price,
        double Distance,
        double CostFrom,
        int Row,
        int From,
        int ReachedIn,
        int SettledIn
    );
}
