using System.Globalization;

namespace BashSemantics.Engine.Syntax;

/// <summary>Parses redirections, and holds them until their command takes them.</summary>
internal sealed class RedirectionParser(Lexer lexer)
{
    private ListBuffer<Redirection> parsed;

    public int Count => parsed.Count;

    /// <summary>The stage before <c>|&amp;</c>.</summary>
    public static Command WithErrorsToOutput(Command stage)
    {
        var added = new Redirection(RedirectionKind.DuplicateOutput, 2, null, new Word("1"));
        return stage switch
        {
            SimpleCommand simple => simple with { Redirections = [.. simple.Redirections, added] },
            RedirectedCommand redirected => redirected with { Redirections = [.. redirected.Redirections, added] },
            _ => new RedirectedCommand(stage.Line, stage, [added]) { Span = stage.Span },
        };
    }

    public Redirection[] TakeFrom(int first) => parsed.TakeFrom(first);

    /// <summary>Stops with the target as the current token, since only the caller knows what may follow.</summary>
    public void ParseThroughTarget()
    {
        int? descriptor = lexer.Kind == TokenKind.Descriptor ? int.Parse(lexer.Word!.Text, CultureInfo.InvariantCulture) : null;
        string? variable = lexer.Kind == TokenKind.DescriptorVariable ? lexer.Word!.Text[1..^1] : null;
        if (descriptor is not null || variable is not null)
        {
            lexer.Advance(Expect.Argument);
        }

        bool stripsTabs = lexer.Kind == TokenKind.HereDocumentStrippingTabs;
        (RedirectionKind kind, int implied) = lexer.Kind switch
        {
            TokenKind.Less => (RedirectionKind.Input, 0),
            TokenKind.Greater => (RedirectionKind.Output, 1),
            TokenKind.Clobber => (RedirectionKind.Clobber, 1),
            TokenKind.Append => (RedirectionKind.Append, 1),
            TokenKind.ReadWrite => (RedirectionKind.ReadWrite, 0),
            TokenKind.OutputAndError => (RedirectionKind.OutputAndError, 1),
            TokenKind.AppendOutputAndError => (RedirectionKind.AppendOutputAndError, 1),
            TokenKind.DuplicateInput => (RedirectionKind.DuplicateInput, 0),
            TokenKind.DuplicateOutput => (RedirectionKind.DuplicateOutput, 1),
            TokenKind.HereDocument or TokenKind.HereDocumentStrippingTabs => (RedirectionKind.HereDocument, 0),
            TokenKind.HereString => (RedirectionKind.HereString, 0),
            _ => throw lexer.Unexpected(),
        };
        lexer.Advance(kind is RedirectionKind.DuplicateInput or RedirectionKind.DuplicateOutput ? Expect.Duplicate : Expect.Argument);
        lexer.Require(TokenKind.Word);
        Word target = lexer.Word!;
        HereDocument? document = kind == RedirectionKind.HereDocument ? lexer.HereDocuments.Open(target, stripsTabs) : null;
        parsed.Add(new Redirection(kind, descriptor ?? implied, variable, target, document));
    }
}
