using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

internal static class CommandLines
{
    /// <summary>A command as one would type it in bash.</summary>
    /// <param name="arguments">Byte strings.</param>
    public static string Join(string command, IEnumerable<string> arguments)
    {
        foreach (string argument in arguments)
        {
            // Masked first, since quoting could disguise a secret.
            string shown = ByteString.FromUnicode(Secrets.Mask(ByteString.ToUnicode(argument)));
            command += $" {ByteString.ToUnicode(Quoting.ForTrace(shown, bytes: false))}";
        }

        return Secrets.Mask(command);
    }
}
