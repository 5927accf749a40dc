using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>type</c>: says what each name would run.</summary>
internal sealed class TypeBuiltin() : Builtin("type [-afptP] name [name ...]")
{
    public override int Run(Invocation call)
    {
        call.Operands = call.Operands.Select((word, index) => call.Operands.Take(index).All(IsOption) ? Shorten(word) : word).ToArray();
        if (!call.TryParseOptions("afptP", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        int status = Status.Success;
        char form = options.LastOf("ptP");
        foreach (string name in call.Operands)
        {
            // With -P, a hashed name is the only answer.
            bool searchesAll = options.Has('a') && !(options.Has('P') && call.Shell.HashedCommands?.Paths[name] is not null);
            Meaning[] meanings = [.. Meaning.Of(call.Shell, name, searchesAll)
                .Where(meaning => options.Has('P') ? meaning.Kind == "file" : !options.Has('f') || meaning.Kind != "function")
                .Take(options.Has('a') ? int.MaxValue : 1)];
            foreach (Meaning meaning in meanings.Where(meaning => form is '\0' or 't' || meaning.Kind == "file"))
            {
                call.WriteLine(form switch { '\0' => meaning.Sentence(), 't' => meaning.Kind, _ => meaning.Reusable });
            }

            if (meanings.Length == 0)
            {
                status = form == '\0' ? call.Fail($"{name}: not found") : Status.Failure;
            }
        }

        return status;
    }

    private static bool IsOption(string word) => word is ['-', ..] and not "--";

    private static string Shorten(string word) =>
        word is "-type" or "--type" or "-path" or "--path" or "-all" or "--all" ? $"-{word.TrimStart('-')[0]}" : word;
}
