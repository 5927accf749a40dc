namespace BashSemantics.Utilities.Grep;

/// <summary>The colours that <c>GREP_COLORS</c> chooses. An empty one leaves the text as it is.</summary>
internal sealed class GrepColours
{
    private readonly Dictionary<string, string> parts = [];

    public GrepColours(Utility grep)
    {
        string match = grep.NonEmptyVariable("GREP_COLOR") ?? "01;31";
        string chosen = $"mt={match}:sl=:cx=:fn=35:ln=32:bn=32:se=36:{grep.Variable("GREP_COLORS")}";
        foreach (string entry in chosen.Split(':'))
        {
            string[] pair = entry.Split('=', 2);
            foreach (string part in pair[0] == "mt" ? ["ms", "mc"] : (string[])[pair[0]])
            {
                parts[part] = pair[^1];
            }
        }

        if (parts.ContainsKey("rv") && grep.Options.Has("v"))
        {
            (parts["sl"], parts["cx"]) = (parts["cx"], parts["sl"]);
        }
    }

    private string Erase => parts.ContainsKey("ne") ? "" : "\e[K";

    public string Start(string part) => parts[part] == "" ? "" : $"\e[{parts[part]}m{Erase}";

    public string End(string part) => parts[part] == "" ? "" : $"\e[m{Erase}";
}
