using System.Xml;
using System.Xml.Linq;
using static System.FormattableString;

namespace Wayfare.Cli.Charts;

/// <param name="Ticks">Labelled positions. Round numbers, unless given.</param>
internal sealed record Axis(
    string Title,
    double From,
    double To,
    IReadOnlyList<(double At, string Label)>? Ticks = null
)
{
    /// <summary>An axis that holds the values with a little room on each side.</summary>
    public static Axis Around(string title, IEnumerable<double> values)
    {
        var all = values.DefaultIfEmpty().ToList();
        var room = all.Max() > all.Min() ? (all.Max() - all.Min()) / 12 : Math.Max(1, Math.Abs(all[0]) / 100);
        return new(title, all.Min() - room, all.Max() + room);
    }

    public IEnumerable<(double At, string Label)> Marks()
    {
        var rough = (To - From) / 7;
        var magnitude = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            magnitude
            * (rough / magnitude) switch
            {
                > 5 => 10,
                > 2 => 5,
                > 1 => 2,
                _ => 1,
            };
        return Ticks
            ?? Enumerable
                .Range(0, 10)
                .Select(index => (Math.Ceiling(From / step) + index) * step)
                .Where(at => at <= To)
                .Select(at => (at, Invariant($"{at + 0.0:#,0.######}")));
    }

    public double Share(double value) => (value - From) / (To - From);
}

/// <summary>A small SVG chart with two axes. Text goes in as text, never as markup.</summary>
internal sealed class SvgPlot
{
    public const string Accent = "#0b6e75";
    public const string Warm = "#c4561b";
    public const string Muted = "#b9c2c9";

    private const string Ink = "#24303a";
    private const double Width = 800;
    private const double Height = 460;
    private const double Left = 116;
    private const double Right = Width - 40;
    private const double Top = 56;
    private const double Bottom = Height - 60;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly XElement root;
    private readonly Axis across;
    private readonly Axis up;

    public SvgPlot(string title, Axis across, Axis up)
    {
        this.across = across;
        this.up = up;
        root = Element(
            "svg",
            ("viewBox", Invariant($"0 0 {Width} {Height}")),
            ("font-family", "system-ui, sans-serif"),
            ("font-size", 13),
            ("role", "img")
        );
        root.Add(
            new XElement(Svg + "title", Printable(title)),
            Element("rect", ("width", Width), ("height", Height), ("fill", "white"))
        );
        Text(Left, 32, title, "start").Add(new XAttribute("font-size", 16), new XAttribute("font-weight", 600));
        Text((Left + Right) / 2, Height - 14, across.Title, "middle");
        Text(-(Top + Bottom) / 2, 28, up.Title, "middle").Add(new XAttribute("transform", "rotate(-90)"));
        foreach (var (at, label) in across.Marks())
        {
            Line([(at, up.From), (at, up.To)], "#e9edf0", 1);
            Text(X(at), Bottom + 20, label, "middle");
        }

        foreach (var (at, label) in up.Marks())
        {
            Line([(across.From, at), (across.To, at)], "#e9edf0", 1);
            Text(Left - 8, Y(at) + 4, label, "end");
        }
    }

    public void Line(IEnumerable<(double X, double Y)> points, string colour, double width = 2) =>
        root.Add(
            Element(
                "polyline",
                ("points", string.Join(' ', points.Select(point => Invariant($"{X(point.X):0.#},{Y(point.Y):0.#}")))),
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-width", width)
            )
        );

    public void Box(double fromX, double toX, double fromY, double toY, string colour) =>
        root.Add(
            Element(
                "rect",
                ("x", X(fromX)),
                ("y", Y(toY)),
                ("width", Math.Max(1, X(toX) - X(fromX))),
                ("height", Math.Max(1, Y(fromY) - Y(toY))),
                ("fill", colour)
            )
        );

    public void Dot(double x, double y, string colour, double radius = 4) =>
        root.Add(Element("circle", ("cx", X(x)), ("cy", Y(y)), ("r", radius), ("fill", colour)));

    public void Label(double x, double y, string text, bool isLeft = false) =>
        Text(X(x) + (isLeft ? -9 : 9), Y(y) + 4, text, isLeft ? "end" : "start");

    public void Save(string path) => File.WriteAllText(path, root + "\n");

    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Svg + name,
            attributes.Select(attribute => new XAttribute(
                attribute.Name,
                attribute.Value is double number ? Math.Round(number, 1) : attribute.Value
            ))
        );

    private XElement Text(double x, double y, string text, string anchor)
    {
        var element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", Ink));
        element.Add(Printable(text));
        root.Add(element);
        return element;
    }

    private double X(double value) => Left + (across.Share(value) * (Right - Left));

    private double Y(double value) => Bottom - (up.Share(value) * (Bottom - Top));
}
