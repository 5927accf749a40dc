using System.Text;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Hosting.Watches;

namespace BashSemantics.Tests.Hosting;

/// <summary>The least that a program needs to own a session and take its output.</summary>
internal sealed class TestHost : ISessionHost, ICallHost
{
    private readonly StringBuilder output = new();

    public string Name => "test";

    public object CurrentUser => this;

    public string? Location => null;

    /// <summary>Both streams, in the order of their arrival.</summary>
    public string Output => output.ToString();

    public List<FunctionChange> FunctionChanges { get; } = [];

    /// <summary>Runs on the host's thread, after each piece of output.</summary>
    public Action? OnOutput { get; set; }

    public void Write(OutputStream stream, byte[] bytes)
    {
        output.Append(Encoding.Latin1.GetString(bytes));
        OnOutput?.Invoke();
    }

    public void OnFunctionsChanged(IReadOnlyList<FunctionChange> changes) => FunctionChanges.AddRange(changes);

    public void MoveTo(string location) => throw new InvalidOperationException("The session has no link.");

    public void OnOpened(SessionAccess session)
    {
    }

    public void ShowPrompts()
    {
    }

    public void WarnOfEncoding(string path)
    {
    }

    public void OnProgramStart(string path, IReadOnlyList<string> arguments)
    {
    }

    public Resumption? OnPause(Pause pause) => null;
}
