using System.Net;
using System.Security;

namespace BashSemantics.Values;

/// <summary>The secrets that have been handed to bash, so that the module's own messages can leave them out.</summary>
internal static class Secrets
{
    private static readonly HashSet<string> Known = [];

    public static string Reveal(SecureString secret)
    {
        string text = new NetworkCredential("", secret).Password;
        lock (Known)
        {
            Known.Add(text);
        }

        return text;
    }

    public static SecureString Conceal(string text) => new NetworkCredential("", text).SecurePassword;

    public static string Mask(string message)
    {
        lock (Known)
        {
            // The longest first, since one may hold another.
            foreach (string secret in Known.Where(secret => secret.Length > 0).OrderByDescending(secret => secret.Length))
            {
                // Bash quotes a value when it traces it.
                message = message.Replace(secret, "***", StringComparison.Ordinal)
                    .Replace(secret.Replace("'", @"'\''", StringComparison.Ordinal), "***", StringComparison.Ordinal);
            }
        }

        return message;
    }
}
